// The cell, place or sensor that the viewer has chosen.

import { byId, element, facts, note, say, show } from '../dom.js';
import { bearing, level, percent, plain, valuesOn } from '../format.js';
import { Projection } from '../map/projection.js';
import { moment } from '../times.js';
import { historyChart } from './history.js';
import { lastSeen, signed, stateBadge } from './sensors.js';

const SPANS = { 1: 'A day', 7: 'A week', 31: 'A month', 366: 'A year', 36500: 'All that is held' };
const ROLES = {
  outlier: 'Its neighbours contradict this reading, but it is in the map.',
  'left-out': 'This reading is left out of the map.',
  filled: 'It has no reading in this window, so the map has this value from memory.',
};

let drawn = null;

export function bindDetails(choose) {
  const close = () => choose({ selected: null });
  byId('close-details').onclick = close;
  addEventListener('keydown', ({ key, target }) => {
    if (key === 'Escape' && !target.closest('input, dialog')) close();
  });
  const options = Object.entries(SPANS).map(([value, name]) => element('option', { value }, name));
  byId('span').append(...options);
  byId('span').onchange = ({ target }) => choose({ span: Number(target.value) || null });
}

export function drawDetails(scene, chooseWindow) {
  const { field, selected, estimate, span } = scene;
  const card = byId('details');
  card.hidden = !selected;
  if (selected) {
    const isSensor = selected.sensor !== undefined;
    say(byId('details-title'), title(selected, field));
    show(
      byId('estimate'),
      isSensor ? sensor(scene) : prediction(scene),
      estimate?.reason && element('p', { class: 'caution' }, estimate.reason),
    );
    for (const option of byId('span').options) {
      option.hidden = option.value !== '' && option.value * 86_400 < 4 * field.stepSeconds;
    }
    if (document.activeElement !== byId('span')) byId('span').value = span ?? '';
    show(byId('history'), historyChart(scene, isSensor, chooseWindow));
    if (selected !== drawn) card.scrollIntoView({ block: 'nearest' });
  }
  drawn = selected;
}

function title({ sensor: id, target, at }, field) {
  if (at) return new Projection(field).label({ lng: at[0], lat: at[1] });
  return target ?? `Sensor ${id}`;
}

function figure(value, { field, legends }) {
  if (field.quantity === 'amount' && value === 0) return element('p', { class: 'value' }, 'Dry');
  const text = valuesOn(legends.value)(value);
  return element('p', {}, element('span', { class: 'value' }, text), ' ', field.unit);
}

function interval({ lower, upper }, { field, legends }) {
  const circular = field.quantity === 'direction';
  const end = (value) => valuesOn(legends.value)(circular ? bearing(value) : value);
  return circular && upper - lower > 359 ? 'any direction' : `${end(lower)} to ${end(upper)}`;
}

function prediction(scene) {
  const { status, legends, estimate } = scene;
  if (estimate?.value == null) return element('p', {}, 'No prediction here.');
  const about = (approximate) => (approximate ? '≈ ' : '');
  const approximate =
    estimate.approximateInterval || estimate.exceedance.some((above) => above.approximate);
  return [
    figure(estimate.value, scene),
    facts([
      [
        `${level(status.level)} interval`,
        about(estimate.approximateInterval),
        interval(estimate, scene),
      ],
      ['Standard deviation', valuesOn(legends.deviation)(Math.sqrt(estimate.variance))],
      ...estimate.exceedance.flatMap(({ threshold, probability, share, approximate: rough }) => [
        [`Chance of more than ${plain(threshold)}`, about(rough), percent(probability)],
        share && [
          `Area above ${plain(threshold)}`,
          `${percent(share.value)} (${percent(share.lower)} to ${percent(share.upper)})`,
        ],
      ]),
    ]),
    approximate && note('≈ derived from the value and variance'),
  ];
}

function sensor(scene) {
  const { estimate, legends, readings } = scene;
  const row = scene.sensor.current ? scene.sensor.content?.sensors[0] : null;
  const reading = estimate?.reading;
  const format = valuesOn(legends.value);
  const thinned = readings?.total > readings?.sensor.length;
  const missing = thinned
    ? 'It is not among the readings that this window publishes.'
    : 'It has no reading in this window.';
  const departure = departureOf(reading, scene);
  return [
    reading ? figure(reading.value, scene) : element('p', {}, missing),
    ROLES[reading?.role] && element('p', { class: 'caution' }, ROLES[reading.role]),
    facts([
      estimate?.value != null && [
        'Neighbours suggest',
        `${format(estimate.value)} (${interval(estimate, scene)})`,
      ],
      departure !== null && ['Departure', signed(format(departure), departure)],
      row && [
        'Health',
        stateBadge(row.state),
        row.since && row.state !== 'ok' && `since ${moment(row.since)}`,
      ],
      row && ['Last seen', lastSeen(row)],
    ]),
    row?.message && row.state !== 'ok' && note(row.message),
  ];
}

function departureOf(reading, { field, estimate }) {
  if (!reading || reading.role === 'filled' || estimate.value === null) return null;
  const difference = reading.value - estimate.value;
  return field.quantity === 'direction' ? bearing(difference + 180) - 180 : difference;
}
