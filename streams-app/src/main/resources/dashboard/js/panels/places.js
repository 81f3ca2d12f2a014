import { extent } from '../chart.js';
import { byId, element, note, show } from '../dom.js';
import { level, percent, plain, valuesOn } from '../format.js';
import { along, colour } from '../scale.js';

const MOST = 10;

export function drawPlaces(scene, select) {
  const { field, status } = scene;
  const panel = byId('places');
  panel.parentElement.hidden = field.places === 0;
  const predictions = scene.predictions ?? [];
  if (predictions.length === 0) {
    show(panel, note('No predictions yet.'));
    return;
  }
  // A short list keeps its order, so that each place is always found on the same line.
  const all = predictions.length <= MOST;
  const byName = (one, other) => one.target.localeCompare(other.target, 'en', { numeric: true });
  const byValue = (one, other) => (other.value ?? -Infinity) - (one.value ?? -Infinity) || 0;
  const ranked = !all && field.quantity !== 'direction';
  const listed = [...predictions].sort(ranked ? byValue : byName).slice(0, MOST);

  const { min, max } = scene.legends.value;
  const [low, high] = extent([min, max, ...listed.flatMap(({ lower, upper }) => [lower, upper])]);
  const axis = { min: low, max: high };

  // The buttons outlive an update, or one that came in the middle of a click would swallow it.
  const list = panel.querySelector('div') ?? element('div', {});
  while (list.children.length > listed.length) list.lastChild.remove();
  listed.forEach((prediction, index) => {
    const button =
      list.children[index] ??
      list.appendChild(element('button', { type: 'button', class: 'place' }));
    button.onclick = () => select({ target: prediction.target });
    show(button, row(prediction, axis, scene));
  });
  const sample =
    predictions.length < field.places
      ? `a sample of ${plain(predictions.length)}`
      : plain(field.places);
  const caption = note([
    !all && `The ${ranked ? 'highest' : 'first'} of ${sample}. `,
    `Bars are ${level(status.level)} intervals.`,
  ]);
  if (list.isConnected) panel.lastChild.replaceWith(caption);
  else show(panel, list, caption);
}

function row({ target, value, lower, upper, exceedance }, axis, { status, legends }) {
  const legend = legends.value;
  const mark = (name, style) => element('i', { class: name, style });
  const gauge = value !== null && [
    mark('interval', { left: along(axis, lower), right: `calc(100% - ${along(axis, upper)})` }),
    status.thresholds
      .filter((limit) => limit >= axis.min && limit <= axis.max)
      .map((limit) => mark('limit', { left: along(axis, limit) })),
    mark('mark', { left: along(axis, value), background: colour(legend, value) }),
  ];
  return [
    element('span', { class: 'name' }, target),
    element('span', { class: 'gauge' }, gauge),
    element('b', {}, valuesOn(legend)(value)),
    exceedance?.filter(({ share }) => share?.value != null).map(shareAbove),
  ];
}

function shareAbove({ threshold, share }) {
  const interval = `${percent(share.lower)} to ${percent(share.upper)}`;
  const text = `${percent(share.value)} of it above ${plain(threshold)} (${interval})`;
  return element('span', { class: 'note share' }, text);
}
