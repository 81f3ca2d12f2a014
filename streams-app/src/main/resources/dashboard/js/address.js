// The viewer's choices as they stand in the address, so that a link opens the same view.

import { numberSetting, remember, setting } from './settings.js';

const LAYERS = ['value', 'deviation', 'exceedance'];
const TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** So many numbers with commas between them, or null. */
function numbers(name, length) {
  const all = setting(name)?.split(',').map(Number.parseFloat);
  return all?.length === length && all.every(Number.isFinite) ? all : null;
}

export function readAddress(field) {
  const circular = field.quantity === 'direction';
  const [min, max] = [numberSetting('min'), numberSetting('max')];
  const layer = LAYERS.find((known) => known === setting('layer')) ?? 'value';
  const window = setting('window');
  return {
    layer: circular && layer === 'exceedance' ? 'value' : layer,
    window: TIME.test(window) && Number.isFinite(Date.parse(window)) ? window : null,
    threshold: circular ? null : numberSetting('threshold'),
    range: !circular && min !== null && max !== null && min < max ? { min, max } : null,
    view: numbers('view', 3),
    selected: selection(),
    span: numberSetting('span') > 0 ? Math.min(numberSetting('span'), 36_500) : null,
    zone: setting('zone') === 'local' ? 'local' : null,
    tab: setting('tab') === 'sensors' ? 'sensors' : null,
  };
}

function selection() {
  if (setting('sensor') !== null) return { sensor: setting('sensor') };
  if (setting('place') !== null) return { target: setting('place') };
  const at = numbers('at', 2);
  return at && { at };
}

export function writeAddress(field, choices) {
  const { layer, window, threshold, range, view, selected, span, zone, tab } = choices;
  remember({
    field: field.name,
    layer,
    window,
    threshold,
    min: range?.min,
    max: range?.max,
    view,
    place: selected?.target,
    sensor: selected?.sensor,
    at: selected?.at,
    span,
    zone,
    tab,
  });
}

/** Drops the choices that mean nothing in another field. */
export function leaveField(field, { layer, zone, tab }) {
  writeAddress(field, { layer, zone, tab });
}
