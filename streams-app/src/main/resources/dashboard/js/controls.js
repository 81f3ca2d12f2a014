// The choice of field, layer, threshold, zone and tab, and the heading that says what the map shows.

import { byId, element, say, show } from './dom.js';
import { LOCAL_ZONE, windowTitle, zoneName } from './times.js';

const layerButtons = () => [...byId('layers').children];

export function bindControls(choose) {
  for (const button of layerButtons()) {
    button.onclick = () => choose({ layer: button.dataset.layer });
  }
  for (const button of byId('tabs').children) {
    button.onclick = () => choose({ tab: button.dataset.tab ?? null });
  }
  byId('zone').onclick = () =>
    choose({ zone: byId('zone').dataset.local === 'true' ? null : 'local' });
  byId('threshold').onchange = ({ target }) =>
    choose({ threshold: Number.isFinite(target.valueAsNumber) ? target.valueAsNumber : null });
}

export function drawFields(fields, current, open) {
  const button = (field) =>
    element(
      'button',
      { type: 'button', 'aria-pressed': field === current, onclick: () => open(field) },
      field.name,
    );
  show(byId('fields'), fields.map(button));
  document.title = `${current.name} · Krigestream`;
}

export function drawControls({ field, status, layer, shown, zone, tab }) {
  for (const button of layerButtons()) {
    button.setAttribute('aria-pressed', button.dataset.layer === layer);
    button.hidden = button.dataset.layer === 'exceedance' && field.quantity === 'direction';
  }
  const window = shown ?? status.live;
  const closed = window && status.windows.find((kept) => kept.windowStart === window.windowStart);
  const stage = closed ? 'final' : 'so far';
  say(byId('subject'), [field.name, field.unit, window && stage].filter(Boolean).join(' · '));
  say(byId('window-title'), window ? windowTitle(window) : 'No map yet');
  say(byId('revision'), closed?.revision ? `revision ${closed.revision}` : '');
  drawZone(field, zone === 'local');
  for (const button of byId('tabs').children) {
    button.setAttribute('aria-pressed', (button.dataset.tab ?? null) === tab);
  }
  byId('overview').hidden = tab !== null;
  byId('sensors').hidden = tab !== 'sensors';
}

function drawZone(field, local) {
  const button = byId('zone');
  say(button, zoneName());
  button.dataset.local = local;
  button.disabled = field.zone === LOCAL_ZONE;
  button.title = button.disabled ? '' : `Show times in ${local ? field.zone : LOCAL_ZONE}`;
}
