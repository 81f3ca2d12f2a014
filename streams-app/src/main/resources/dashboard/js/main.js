// Ties the page together: events and choices ask for a refresh, which fetches a scene and draws it.

import { leaveField, readAddress, writeAddress } from './address.js';
import { Refusal, json, pause } from './api.js';
import { bindControls, drawControls, drawFields } from './controls.js';
import { drawDownloads } from './downloads.js';
import { listen } from './events.js';
import { FieldData } from './field-data.js';
import { drawLegend } from './legend.js';
import { FieldMap } from './map/field-map.js';
import { drawAlerts } from './panels/alerts.js';
import { drawCalibration } from './panels/calibration.js';
import { bindDetails, drawDetails } from './panels/details.js';
import { drawMethod } from './panels/method.js';
import { drawModel } from './panels/model.js';
import { drawPlaces } from './panels/places.js';
import { drawRejected } from './panels/rejected.js';
import { FIRST_PAGE, bindSensors, drawSensors } from './panels/sensors.js';
import { drawSummary } from './panels/summary.js';
import { setting } from './settings.js';
import { drawStatus } from './status.js';
import { bindStepping, followScene } from './stepping.js';
import { bindTimeline, drawTimeline } from './timeline.js';
import { LOCAL_ZONE, useZone } from './times.js';

const LEAST_REST = 150;

const dark = matchMedia('(prefers-color-scheme: dark)');
const link = { service: true, kafka: true, refusal: null };
let choices;
let catalogue;
let data;
let map;
let fetched;
let wanted = false;
let refreshing = false;

function record(changes) {
  Object.assign(choices, changes);
  writeAddress(data.field, choices);
}

function choose(changes) {
  record(changes);
  draw();
  refresh();
}

function openField(field) {
  map?.remove();
  fetched = null;
  choices = { ...readAddress(field), list: FIRST_PAGE };
  data = new FieldData(field, draw);
  map = new FieldMap(field, catalogue.baseMap, choices.view, {
    select: (selected) => choose({ selected }),
    moved: (view) => record({ view }),
  });
  drawFields(catalogue.fields, field, (other) => {
    leaveField(other, choices);
    openField(other);
  });
  choose({});
}

/** Runs one at a time, and rests as long as it worked, so a heavy field slows down and no more. */
async function refresh() {
  wanted = true;
  if (refreshing) return;
  refreshing = true;
  while (wanted) {
    wanted = false;
    const started = performance.now();
    await update();
    await pause(Math.min(2000, Math.max(LEAST_REST, performance.now() - started)));
  }
  refreshing = false;
}

async function update() {
  const source = data;
  try {
    const scene = await source.scene(choices, dark.matches);
    if (source !== data) return;
    fetched = scene;
    // Any time may be chosen, and the address then names the window that it led to.
    if (scene.chosen === choices.window) record({ window: scene.past?.windowStart ?? null });
    draw();
    followScene(scene, choices.window);
    Object.assign(link, { service: true, refusal: null });
  } catch (problem) {
    if (problem instanceof Refusal) {
      link.refusal = problem.message;
    } else {
      console.warn(problem);
      link.service = false;
    }
  }
  drawStatus(fetched, link);
}

function draw() {
  if (!fetched) return;
  const { zone, tab, span, list } = choices;
  const scene = { ...fetched, ...data.extras(fetched, choices), zone, tab, span, listed: list };
  const find = (selected) => {
    map.find(selected);
    choose({ selected });
  };
  useZone(zone === 'local' ? LOCAL_ZONE : scene.field.zone);
  drawControls(scene);
  drawDownloads(scene, data.path);
  drawLegend(scene, (range) => choose({ range }));
  drawTimeline(scene);
  map.draw(scene);
  drawDetails(scene, (window) => choose({ window }));
  drawSensors(scene, find);
  drawSummary(scene);
  drawMethod(scene);
  drawPlaces(scene, find);
  drawAlerts(scene);
  drawModel(scene);
  drawCalibration(scene);
  drawRejected(scene);
}

/** The service may have restarted with other fields, or published while the page was away. */
async function reconnected() {
  const current = await json('fields');
  if (JSON.stringify(current) !== JSON.stringify(catalogue)) location.reload();
  data.forget();
  refresh();
}

function lost() {
  link.service = false;
  drawStatus(fetched, link);
}

while (!catalogue) {
  catalogue = await json('fields').catch(() => {
    lost();
    return pause(2000);
  });
}
bindControls(choose);
bindDetails(choose);
bindSensors((change) => choose({ list: { ...choices.list, ...change } }));
bindTimeline((window) => choose({ window }));
bindStepping((window) => choose({ window }));
openField(catalogue.fields.find(({ name }) => name === setting('field')) ?? catalogue.fields[0]);
addEventListener('hashchange', () => location.reload());
dark.addEventListener('change', () => choose({}));
listen({
  open: () => reconnected().catch(lost),
  lost,
  heartbeat({ connected }) {
    link.kafka = connected;
    refresh();
  },
  change({ field, topics }) {
    if (field !== data.field.name) return;
    data.changed(topics);
    refresh();
  },
});
