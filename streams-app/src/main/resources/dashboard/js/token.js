// The bearer token: taken from the address or asked for, and kept by the browser.

import { byId } from './dom.js';
import { remember, setting } from './settings.js';

const KEY = 'krigestream.token';

let token = setting('token') ?? withStorage((storage) => storage.getItem(KEY));
let asking = null;

if (setting('token') !== null) {
  keep(token);
  remember({ token: null });
}

export function authorization() {
  // A header holds bytes, one to a character.
  const bytes = String.fromCharCode(...new TextEncoder().encode(token ?? ''));
  return token ? { Authorization: `Bearer ${bytes}` } : {};
}

/** Resolves once a token has been entered. All requests that were refused share the one dialog. */
export function askForToken() {
  asking ??= new Promise((resolve) => {
    const dialog = byId('sign-in');
    byId('token-refused').hidden = !token;
    byId('token').value = '';
    dialog.onclose = () => {
      asking = null;
      resolve();
    };
    dialog.onsubmit = (event) => {
      event.preventDefault();
      keep(byId('token').value.trim());
      dialog.close();
    };
    dialog.showModal();
  });
  return asking;
}

function keep(entered) {
  token = entered;
  withStorage((storage) => storage.setItem(KEY, entered));
}

/** A browser that blocks storage throws on any use of it. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
