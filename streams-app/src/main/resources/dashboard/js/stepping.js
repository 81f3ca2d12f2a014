// Steps and plays through the windows, by button and by key.

import { byId } from './dom.js';

const FRAME_MILLIS = 500;
const EARLIEST = '1900-01-01T00:00:00Z';

let chooseWindow;
let windows = [];
/** The index of the window that is shown or on its way. The live map comes after the last. */
let position = 0;
let playing = false;
let timer = null;

export function bindStepping(choose) {
  chooseWindow = choose;
  const byHand = (move) => () => {
    play(false);
    move();
  };
  const actions = {
    ArrowLeft: byHand(() => step(-1)),
    ArrowRight: byHand(() => step(1)),
    Home: byHand(() => choose(EARLIEST)),
    End: byHand(() => choose(null)),
    ' ': () => play(!playing),
  };
  byId('back').onclick = actions.ArrowLeft;
  byId('forward').onclick = actions.ArrowRight;
  byId('to-live').onclick = actions.End;
  byId('play').onclick = actions[' '];
  for (const id of ['slider', 'go-to', 'fields']) {
    byId(id).addEventListener('pointerdown', () => play(false));
  }
  addEventListener('keydown', (event) => {
    if (!actions[event.key] || isForAnother(event)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

/** Fields, the map and the scrolling panels have uses of their own for these keys. */
function isForAnother({ target, key, altKey, ctrlKey, metaKey, shiftKey }) {
  if (altKey || ctrlKey || metaKey || shiftKey) return true;
  if (key === ' ' && target.closest('button, summary')) return true;
  if (key.startsWith('Arrow')) return target.closest('input:not(#slider), select, #map') !== null;
  return target.closest('input:not(#slider), select, aside') !== null;
}

/** Takes a scene that has just been drawn, and the window that is wanted by now. */
export function followScene({ status, shown, past }, wanted) {
  if ((past?.windowStart ?? null) !== wanted) return;
  windows = status.windows;
  const index = windows.findIndex(({ windowStart }) => windowStart === shown?.windowStart);
  position = index < 0 ? windows.length : index;
  // The next frame waits for this one, so a slow map plays slowly and skips nothing.
  if (playing) timer ??= setTimeout(advance, FRAME_MILLIS);
}

function advance() {
  timer = null;
  step(1);
  if (position >= windows.length) play(false);
}

function step(by) {
  if (windows.length === 0) return;
  if (position + by < 0) {
    // The service answers with the last window that starts at or before a time.
    chooseWindow(new Date(Date.parse(windows[0].windowStart) - 1).toISOString());
    return;
  }
  position = Math.min(position + by, windows.length);
  chooseWindow(windows[position]?.windowStart ?? null);
}

function play(on) {
  playing = on && windows.length > 0;
  clearTimeout(timer);
  timer = null;
  byId('play').dataset.playing = playing;
  byId('play').setAttribute('aria-label', playing ? 'Pause' : 'Play');
  if (playing) step(position >= windows.length - 1 ? -position : 1);
}
