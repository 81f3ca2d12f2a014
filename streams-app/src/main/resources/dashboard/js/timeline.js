// The slider over closed windows, on a strip of their means, and the box that goes to any date.

import { byId, element, show } from './dom.js';
import { along, colour } from './scale.js';
import { fromWallClock, wallClock, windowLabel, windowTitle } from './times.js';

const TYPING_MILLIS = 500;

let windows = [];
let dragging = false;

export function bindTimeline(chooseWindow) {
  const slider = byId('slider');
  slider.oninput = () => chooseWindow(windows[slider.valueAsNumber]?.windowStart ?? null);
  slider.onpointerdown = () => (dragging = true);
  addEventListener('pointerup', () => (dragging = false));
  addEventListener('pointercancel', () => (dragging = false));
  let typing;
  byId('go-to').onchange = ({ target }) => {
    clearTimeout(typing);
    if (!target.value || !target.validity.valid) return;
    // The service takes a date for the start of the field's own day.
    const time = target.type === 'date' ? target.value : fromWallClock(target.value);
    typing = setTimeout(() => chooseWindow(time), TYPING_MILLIS);
  };
}

export function drawTimeline(scene) {
  const { field, status, past, quality, legends } = scene;
  byId('timeline').hidden = status.state === 'empty';
  byId('to-live').disabled = !past;
  drawDate(scene);
  // New windows would move the track under the viewer's finger.
  if (dragging) return;

  windows = status.windows;
  const slider = byId('slider');
  slider.disabled = windows.length === 0;
  slider.max = windows.length;
  slider.value = past
    ? windows.findIndex(({ windowStart }) => windowStart === past.windowStart)
    : windows.length;
  slider.setAttribute('aria-valuetext', past ? windowTitle(past) : 'Latest');

  const means = new Map(quality.map(({ windowStart, mean }) => [windowStart, mean.value]));
  const bar = ({ windowStart, revision }) => {
    const mean = means.get(windowStart);
    const style = {
      height: field.quantity === 'direction' ? '100%' : along(legends.value, mean),
      background: colour(legends.value, mean ?? 0),
    };
    return element('i', { class: revision ? 'revised' : '', style: mean == null ? {} : style });
  };
  show(byId('means'), windows.map(bar), element('i', {}));
  byId('track').style.setProperty('--bars', windows.length + 1);
  const any = windows.length > 0;
  show(byId('oldest'), any && windowLabel(windows[0]));
  show(byId('newest'), any && windowLabel(windows.at(-1)));
  show(byId('track-note'), any ? 'Mean of each window' : 'Closed windows will appear here.');
}

function drawDate({ field, status, shown, zone }) {
  const box = byId('go-to');
  if (document.activeElement === box) return;
  const daily = field.stepSeconds >= 86_400 && zone === null;
  const type = daily ? 'date' : 'datetime-local';
  if (box.type !== type) box.type = type;
  box.min = daily ? '1900-01-01' : '1900-01-01T00:00';
  box.max = daily ? '9999-12-31' : '9999-12-31T00:00';
  const window = shown ?? status.live;
  box.value = window ? wallClock(window.windowStart).slice(0, daily ? 10 : 16) : '';
}
