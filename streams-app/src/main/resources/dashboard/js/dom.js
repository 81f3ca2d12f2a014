// Text only ever enters the page as text nodes, so no name or payload can become markup.

export const byId = (id) => document.getElementById(id);

/** An HTML element. Children may be nested in arrays, and those that are not there are skipped. */
export function element(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function show(parent, ...children) {
  parent.replaceChildren(...present(children));
}

/** Leaves unchanged text alone, since a screen reader speaks every change. */
export function say(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export const note = (text) => element('p', { class: 'note spaced' }, text);

/** A list of [name, ...content] pairs. */
export function facts(rows, style = 'facts') {
  const row = ([name, ...content]) =>
    element('div', {}, element('dt', {}, name), element('dd', {}, content));
  return element('dl', { class: style }, rows.filter(Boolean).map(row));
}

function fill(node, { style, onclick, ...attributes }, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  Object.assign(node.style, style);
  node.onclick = onclick ?? null;
  node.append(...present(children));
  return node;
}

function present(children) {
  return children.flat(Infinity).filter((child) => child !== false && child != null);
}
