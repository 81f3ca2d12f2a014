// Says whether the map can be taken as current.

import { byId, element, say, show } from './dom.js';
import { duration } from './format.js';
import { moment, zoneName } from './times.js';

const MOST_NAMED = 3;
const WAITS_FOR = {
  input: 'input that has yet to be read',
  readings: 'its readings to stop coming',
  sensors: 'more sensors to report',
  analysis: 'its analysis to finish',
};

export function drawStatus(scene, link) {
  const { state, label, warning } = judge(scene?.status, link);
  for (const [id, text] of [
    ['state', label],
    ['warning', warning ?? ''],
  ]) {
    byId(id).dataset.state = state;
    say(byId(id), text);
  }
  byId('warning').hidden = !warning;
  say(byId('notice'), link.refusal ? `The service says: ${link.refusal}.` : notice(scene));
  if (scene) {
    drawEmpty(scene);
    drawWrongClocks(scene.status.clock);
  }
}

function notice(scene) {
  if (scene?.past && !scene.predictions) return "The topics no longer hold this window's map.";
  if (scene?.surface?.behind > 0) return 'Hatched parts are behind the rest of the map.';
  const { chosen, past } = scene ?? {};
  if (!chosen || !past || !chosen.includes('T')) return '';
  if (Date.parse(chosen) < Date.parse(past.windowStart)) return 'The topics hold no older window.';
  // A step back asks for the last millisecond before a window, and may cross a gap.
  const asked = Date.parse(chosen) % 1000 === 0 && Date.parse(chosen) >= Date.parse(past.windowEnd);
  return asked ? 'No closed window holds that time, so this is the last one before it.' : '';
}

function drawWrongClocks(clock) {
  const named = (clock?.offsets ?? []).slice(0, MOST_NAMED).map(({ sensor, seconds }) => {
    return `${sensor} is ${duration(Math.abs(seconds))} ${seconds > 0 ? 'ahead' : 'behind'}`;
  });
  const others = (clock?.wrongClocks ?? 0) - named.length;
  const text = `Wrong clocks: ${named.join(', ')}${others > 0 ? `, and ${others} more` : ''}.`;
  byId('clocks').hidden = named.length === 0;
  say(byId('clocks'), text);
}

function judge(status, link) {
  if (!link.service) {
    const warning = 'The service does not answer, so this map may be out of date. Trying again.';
    return { state: 'lost', label: 'Connection lost', warning };
  }
  if (!link.kafka) {
    const warning = 'The service cannot reach Kafka, so this map may be out of date.';
    return { state: 'lost', label: 'Kafka unreachable', warning };
  }
  const overdue = status?.clock?.overdue;
  if (overdue) {
    const end = `${moment(overdue.windowEnd)} ${zoneName()}`;
    const cause = WAITS_FOR[overdue.reason] ?? overdue.reason;
    const warning = `The final map up to ${end} is overdue. It waits for ${cause}: ${overdue.message}.`;
    return { state: 'stale', label: 'Final overdue', warning };
  }
  if (status?.state === 'stale') {
    const warning = `This map is out of date. It last changed ${duration(status.silentSeconds)} ago.`;
    return { state: 'stale', label: 'Stale', warning };
  }
  const labels = { live: 'Live', replay: 'Replay of past data', empty: 'No data yet' };
  return { state: status?.state, label: labels[status?.state] ?? 'Connecting' };
}

function drawEmpty({ field, status }) {
  const box = byId('empty');
  box.hidden = status.state !== 'empty';
  if (box.hidden || box.dataset.field === field.name) return;
  box.dataset.field = field.name;
  const [west, south, east, north] = field.bounds;
  const [x, y] = field.coordinates === 'lonlat' ? ['lon', 'lat'] : ['x', 'y'];
  const middle = (low, high) => Number(((low + high) / 2).toFixed(4));
  const example = {
    field: field.name,
    sensor: 'a',
    [x]: middle(west, east),
    [y]: middle(south, north),
    value: 12.5,
  };
  show(
    box,
    element('h2', {}, 'Waiting for the first reading'),
    element(
      'p',
      {},
      'The map appears within seconds of it. Unless the field has input settings of its own, ',
      'a reading on the observations topic looks like this:',
    ),
    element('code', {}, JSON.stringify(example)),
  );
}
