import { byId, element, note, show } from '../dom.js';
import { clock } from '../format.js';

const MOST = 3;

let drawn;

export function drawRejected({ field, status, rejected }) {
  // With no alerts to list, the first column has the room.
  const columns = document.querySelectorAll('.column');
  const column = columns[field.places > 0 && status.thresholds.length > 0 ? 1 : 0];
  const card = byId('rejected').parentElement;
  if (card.parentElement !== column) column.append(card);

  // Drawing the same list again would undo the viewer's selection of its text.
  if (rejected === drawn) return;
  drawn = rejected;
  const list = element('ul', { class: 'log' }, rejected.slice(-MOST).reverse().map(entry));
  show(byId('rejected'), rejected.length > 0 ? list : note('Nothing has been rejected.'));
}

function entry({ time, rejected }) {
  return element(
    'li',
    {},
    element(
      'p',
      { class: 'split' },
      element('b', {}, rejected.reason),
      element('span', { class: 'note', title: time }, `${clock(time)} UTC`),
    ),
    element('p', { class: 'note' }, rejected.message),
    element('code', { class: 'name', title: rejected.original }, rejected.original),
  );
}
