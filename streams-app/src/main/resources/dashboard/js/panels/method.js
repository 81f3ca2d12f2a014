// Says in plain words how the window that is shown was mapped.

import { byId, element, note, show } from '../dom.js';
import { count, distance, plain } from '../format.js';
import { modelShown } from './model.js';
import { qualityShown } from './summary.js';

const MOST_NAMED = 3;
const SCALES = { sqrt: 'square roots', 'fourth-root': 'fourth roots', log: 'logarithms' };
const CAUSES = { stuck: 'stuck', gross: 'grossly off', outlier: 'an outlier' };
const AXES = ['north–south', 'north-east to south-west', 'east–west', 'north-west to south-east'];

export function drawMethod(scene) {
  const { field } = scene;
  const model = modelShown(scene);
  const automatic = field.automatic.length > 0;
  byId('method').previousElementSibling.textContent = automatic ? 'What it chose' : 'How it maps';
  if (!model) {
    show(byId('method'), note('It settles on a method when the first window closes.'));
    return;
  }
  const quality = qualityShown(scene);
  const sentences = [
    transform(model, field),
    reach(model, field),
    leftOut(quality),
    filled(scene, quality),
  ];
  const items = sentences.filter(Boolean).map((sentence) => element('li', {}, sentence));
  show(byId('method'), element('ul', { class: 'sentences' }, items));
}

function transform({ transform: chosen }, field) {
  if (field.quantity === 'direction') {
    return 'It maps directions as arrows, so 359° lies next to 1°.';
  }
  if (!chosen) return null;
  const automatic = field.automatic.includes('transform');
  if (chosen.type === 'none') {
    return `It maps the readings as they are${automatic ? ', since no transform fits better' : ''}.`;
  }
  const scale = SCALES[chosen.type] ?? `power ${plain(chosen.power)}`;
  return automatic
    ? `High readings vary more than low ones, so it maps their ${scale} and converts back.`
    : `As configured, it maps the readings' ${scale} and converts back.`;
}

function reach({ anisotropy: { azimuth, ratio }, practicalRange }, field) {
  const far = distance(practicalRange, field);
  if (ratio > 0.95) {
    return `Readings are related up to about ${far} apart, alike in every direction.`;
  }
  const axis = AXES[Math.round(azimuth / 45) % 4];
  const across = distance(ratio * practicalRange, field);
  return `Patterns stretch ${axis} (${Math.round(azimuth)}°): readings are related up to about ${far} that way, and ${across} across.`;
}

function leftOut(quality) {
  if (!quality) return null;
  const out = quality.outliers.filter((outlier) => outlier.leftOut);
  if (out.length === 0) return 'No sensor is left out.';
  const names = out.map(({ sensor, leftOut: cause }) => `${sensor} (${CAUSES[cause] ?? cause})`);
  return `It leaves out ${some(names, names.length)}.`;
}

function filled({ readings, shown }, quality) {
  if (!quality?.filled) return null;
  const names = shown ? (readings?.filled?.sensor ?? []) : [];
  const who = names.length > 0 ? some(names, quality.filled) : count(quality.filled, 'sensor');
  return `It fills in ${who} from memory.`;
}

function some(names, total) {
  const named = names.slice(0, MOST_NAMED);
  const others = total > named.length ? [count(total - named.length, 'other')] : [];
  return new Intl.ListFormat('en-GB').format([...named, ...others]);
}
