// The list of sensors. The service sorts and searches it, so the page holds one page of rows.

import { byId, element, say, show } from '../dom.js';
import { count, plain, valuesOn } from '../format.js';
import { moment, windowLabel } from '../times.js';

export const PAGE_ROWS = 50;
export const FIRST_PAGE = { search: '', sort: 'state', reverse: false, offset: 0 };

/** The columns whose first order runs from high to low. */
const FALLING = ['value', 'departure'];
const ROLES = { filled: 'filled in', 'left-out': 'left out' };

const headings = () => [...byId('sensor-table').querySelectorAll('th[data-sort]')];

let listed = FIRST_PAGE;

export function bindSensors(change) {
  byId('search').oninput = ({ target }) => change({ search: target.value, offset: 0 });
  for (const heading of headings()) {
    const { sort } = heading.dataset;
    heading.firstChild.onclick = () =>
      change({ sort, reverse: sort === listed.sort && !listed.reverse, offset: 0 });
  }
  const turn = (rows) => () => {
    change({ offset: Math.max(0, listed.offset + rows) });
    byId('sensor-rows').scrollTop = 0;
  };
  byId('earlier-rows').onclick = turn(-PAGE_ROWS);
  byId('later-rows').onclick = turn(PAGE_ROWS);
}

export const faulty = ({ counts }) =>
  Object.entries(counts).filter(([state, many]) => state !== 'ok' && many > 0);

export const stateBadge = (state) =>
  element('span', { class: 'badge', 'data-health': state ?? 'new' }, state ?? 'new');

export const signed = (text, value) => (value > 0 && text !== '0' ? `+${text}` : text);

export function lastSeen({ lastSeen: time, seenLater }) {
  return time ? `${seenLater ? '≥ ' : ''}${moment(time)}` : '–';
}

export function drawSensors(scene, find) {
  const { suspects, list } = scene;
  const needy = suspects ? faulty(suspects).reduce((sum, [, many]) => sum + many, 0) : 0;
  say(byId('suspects'), needy > 0 ? plain(needy) : '');
  listed = scene.listed;
  if (!list) return;
  if (byId('search').value !== listed.search) byId('search').value = listed.search;
  for (const heading of headings()) {
    const falling = FALLING.includes(listed.sort) !== listed.reverse;
    const order = falling ? 'descending' : 'ascending';
    heading.setAttribute('aria-sort', heading.dataset.sort === listed.sort ? order : 'none');
  }
  const page = list.content;
  byId('sensor-table').setAttribute('aria-busy', !list.current);
  drawRows(page?.sensors ?? [], scene, find);
  say(byId('sensor-note'), list.problem ?? (page ? caption(page, scene.field) : ''));
  say(byId('row-count'), page ? rowCount(page, list.parameters) : 'Loading…');
  byId('earlier-rows').disabled = listed.offset === 0;
  byId('later-rows').disabled = !(listed.offset + PAGE_ROWS < page?.matching);
}

function rowCount({ matching, sensors }, { offset, search }) {
  if (matching === 0) return search ? 'No sensor matches' : 'No sensor has reported yet';
  const all = count(matching, 'sensor');
  if (sensors.length === matching) return all;
  return `${plain(offset + 1)}–${plain(offset + sensors.length)} of ${all}`;
}

function caption({ window, thinned, complete }, field) {
  return [
    window && `Health is as of now, and readings are those of ${windowLabel(window)}.`,
    window && 'A departure is the reading less what its neighbours suggest.',
    field.covariates.length > 0 && `It does not allow for ${field.covariates.join(', ')}.`,
    thinned && 'So large a network publishes only its outliers and a sample of the other readings.',
    !complete && 'Some sound sensors are not listed.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The rows and their buttons outlive an update, which would otherwise take a click or the focus. */
function drawRows(sensors, { legends, selected }, find) {
  const body = byId('sensor-table').tBodies[0];
  const format = valuesOn(legends.value);
  while (body.rows.length > sensors.length) body.deleteRow(-1);
  sensors.forEach((sensor, index) => {
    const row = body.rows[index] ?? body.appendChild(emptyRow());
    const [name, state, seen, value, departure] = row.cells;
    row.onclick = () => find({ sensor: sensor.sensor });
    row.setAttribute('aria-current', sensor.sensor === selected?.sensor);
    row.title = sensor.message ?? '';
    say(name.firstChild, sensor.sensor);
    show(state, stateBadge(sensor.state));
    say(seen, lastSeen(sensor));
    const role = ROLES[sensor.role];
    show(value, role && element('span', { class: 'note' }, `${role} `), format(sensor.value));
    say(departure, signed(format(sensor.departure), sensor.departure));
  });
}

function emptyRow() {
  const name = element(
    'th',
    { scope: 'row' },
    element('button', { type: 'button', class: 'name' }),
  );
  return element(
    'tr',
    {},
    name,
    Array.from({ length: 4 }, () => element('td', {})),
  );
}
