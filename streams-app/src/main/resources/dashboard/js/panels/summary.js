import { byId, element, facts, note, show } from '../dom.js';
import { count, number, plain, valuesOn } from '../format.js';
import { windowLabel } from '../times.js';
import { faulty } from './sensors.js';

/** The quality of the window that is shown, or under the live map, of the last that closed. */
export function qualityShown({ quality, shown }) {
  return shown
    ? quality.find(({ windowStart }) => windowStart === shown.windowStart)
    : quality.at(-1);
}

export function drawSummary(scene) {
  const quality = qualityShown(scene);
  const format = valuesOn(scene.legends.value);
  const sensors = quality?.sensors ?? scene.readings?.total ?? 0;
  show(
    byId('summary'),
    facts(
      [
        ['Mean', format(quality?.mean.value)],
        ['Typical error', number(quality?.rmse, 2)],
        ['Sensors', plain(sensors)],
      ],
      'figures',
    ),
    note(quality ? describe(quality, format) : 'The mean and error come when a window closes.'),
    scene.suspects && health(scene.suspects),
  );
}

function health(suspects) {
  const states = faulty(suspects).map(([state, many]) => `${plain(many)} ${state}`);
  return (
    states.length > 0 && element('p', { class: 'visit spaced' }, `To visit: ${states.join(', ')}`)
  );
}

function describe(quality, format) {
  const [worst, ...others] = quality.outliers;
  const when = `Closed window of ${windowLabel(quality)}.`;
  if (!worst) return `${when} No outliers.`;
  const more = others.length > 0 ? `, and ${count(others.length, 'other')}` : '';
  return `${when} Outlier: ${worst.sensor} read ${format(worst.value)} where ${format(worst.expected)} was expected${more}.`;
}
