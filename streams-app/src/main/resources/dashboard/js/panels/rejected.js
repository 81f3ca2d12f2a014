import { byId, element, note, show } from '../dom.js';
import { moment, zoneName } from '../times.js';

const MOST = 3;

let drawn;
let drawnZone;

export function drawRejected({ rejected }) {
  // Drawing the same list again would undo the viewer's selection of its text.
  if (rejected === drawn && zoneName() === drawnZone) return;
  [drawn, drawnZone] = [rejected, zoneName()];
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
      element('span', { class: 'note', title: time }, moment(time)),
    ),
    element('p', { class: 'note' }, rejected.message),
    element('code', { class: 'name', title: rejected.original }, rejected.original),
  );
}
