// Saves the window that is shown. A plain link could not carry the token.

import { request } from './api.js';
import { byId, say } from './dom.js';

export function drawDownloads({ field, status, shown, readings }, path) {
  const window = shown ?? status.live;
  const offered = {
    'surface.tif': field.grid,
    'predictions.csv': field.places > 0,
    'readings.csv': readings,
    'health.csv': true,
  };
  byId('downloads').hidden = !window;
  for (const button of byId('downloads').querySelectorAll('button')) {
    const { file } = button.dataset;
    // Health is always as of now.
    const dated = file !== 'health.csv';
    const name = [field.name, dated && window?.windowStart, dated && !shown && 'live', file];
    button.hidden = !offered[file];
    button.onclick = () =>
      save(`${path}/${file}`, dated ? shown?.windowStart : null, fileName(name));
  }
}

const fileName = (parts) =>
  parts
    .filter(Boolean)
    .join('-')
    .replaceAll(':', '')
    .replace(/[^\p{L}\p{N}._-]/gu, '_');

async function save(path, window, name) {
  say(byId('download-note'), 'Preparing…');
  try {
    const response = await request(path, { window }, AbortSignal.timeout(600_000));
    if (!response) throw new Error('the service no longer has it');
    const link = document.createElement('a');
    link.href = URL.createObjectURL(await response.blob());
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    say(byId('download-note'), '');
    byId('downloads').open = false;
  } catch (problem) {
    say(byId('download-note'), `The download failed: ${problem.message}.`);
  }
}
