// The choices in the address after "#", so that a wall screen can be given a link to one view.

const current = () => new URLSearchParams(location.hash.slice(1));

export const setting = (name) => current().get(name);

export function numberSetting(name) {
  const value = Number.parseFloat(setting(name));
  return Number.isFinite(value) ? value : null;
}

/** Sets choices, and removes those given as null. */
export function remember(choices) {
  const all = current();
  for (const [name, value] of Object.entries(choices)) {
    if (value == null) all.delete(name);
    else all.set(name, value);
  }
  history.replaceState(null, '', `#${all}`.replace(/%2C|%3A/g, decodeURIComponent));
}
