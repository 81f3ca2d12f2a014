// Fetches what the page shows of one field, and only those parts that may have changed.

import { image, json } from './api.js';
import { Background } from './background.js';
import { PAGE_ROWS } from './panels/sensors.js';

const MOST_PLACES = 5000;
const MOST_SUSPECTS = 1000;
const DAY = 86_400_000;
const CLOSED = ['surfaces.final', 'predictions.final', 'surfaces.revised', 'predictions.revised'];
const SENSORS = ['health', 'readings.revised', ...CLOSED];

export class FieldData {
  #versions = new Map();
  #connections = 0;
  #loaded = new Map();
  #slow;

  /** `arrived` is called when one of the slow parts has come. */
  constructor(field, arrived) {
    this.field = field;
    this.path = `fields/${encodeURIComponent(field.name)}`;
    const slow = (route) => new Background(`${this.path}/${route}`, arrived);
    this.#slow = {
      suspects: slow('sensors'),
      list: slow('sensors'),
      sensor: slow('sensors'),
      history: slow('history'),
    };
  }

  changed(topics) {
    topics.forEach((topic) => this.#versions.set(topic, (this.#versions.get(topic) ?? 0) + 1));
  }

  forget() {
    this.#connections++;
  }

  /** The map and the panels for the viewer's choices. It asks for nothing that cannot exist yet. */
  async scene({ layer, range, selected, window: chosen, threshold: given }, dark) {
    const { field } = this;
    const status = await json(this.path, { window: chosen, dark });
    const past = status.shown ?? null;
    // In a replay, live tiles can be days apart, so the newest whole window is the better map.
    const shown = past ?? (status.state === 'replay' ? status.windows.at(-1) : null) ?? null;
    const window = shown?.windowStart ?? null;
    const around = { window: past?.windowStart };
    const any = Boolean(shown ?? status.live);
    const legends = { ...status.legends, value: { ...status.legends.value, ...range } };
    const { min, max } = legends[layer];
    const middle = (legends.value.min + legends.value.max) / 2;
    const threshold =
      field.quantity === 'direction' ? null : (given ?? status.thresholds[0] ?? middle);
    const subject = selected && {
      ...this.#subject(selected),
      threshold: layer === 'exceedance' ? threshold : null,
    };
    const drawing = { window, layer, threshold, min, max, dark, hatch: true };

    // A closed window changes only when it is revised.
    const live = (...topics) => (window ? topics.map((topic) => `${topic}.revised`) : topics);
    const models = this.#load('models', ['models'], around);
    const parts = {
      outlines: this.#load('outlines', []),
      surface: any && field.grid && this.#load('surface.png', live('surfaces'), drawing, image),
      predictions: this.#load('predictions', live('predictions'), { window, limit: MOST_PLACES }),
      readings: any ? this.#load('readings', live('readings'), { window }) : null,
      models,
      variogram: models.then((fits) =>
        fits.some((fit) => !window || Date.parse(fit.windowStart) <= Date.parse(window))
          ? this.#load('variogram', ['models'], { window })
          : null,
      ),
      quality: this.#load('quality', ['quality', 'quality.revised'], around),
      alerts: this.#load('alerts', ['alerts']),
      rejected: this.#load('rejected', ['rejected']),
      estimate:
        any && subject
          ? this.#load('value', live('surfaces', 'predictions', 'readings'), { ...subject, window })
          : null,
    };
    const loaded = await Promise.all(
      Object.entries(parts).map(async ([name, part]) => [name, await part]),
    );
    const choices = { layer, range, selected, threshold, chosen, subject };
    return { field, status, shown, past, legends, ...choices, ...Object.fromEntries(loaded) };
  }

  /** The parts of a scene that may be slow, as far as they have come. */
  extras({ status, past, selected, subject }, { tab, list, span }) {
    const window = past?.windowStart;
    const version = this.#version(status.windows.length > 0 ? SENSORS : [...SENSORS, 'readings']);
    const { suspects, list: rows, sensor, history } = this.#slow;
    return {
      suspects: suspects.get({ limit: MOST_SUSPECTS }, version).content,
      list: tab === 'sensors' && rows.get({ ...list, window, limit: PAGE_ROWS }, version),
      sensor: selected?.sensor != null && sensor.get({ sensor: selected.sensor, window }, version),
      history:
        subject &&
        history.get({ ...subject, ...stretch(status, past, span) }, this.#version(CLOSED)),
    };
  }

  #subject({ at, ...named }) {
    if (!at) return named;
    return this.field.coordinates === 'lonlat'
      ? { lon: at[0], lat: at[1] }
      : { x: at[0], y: at[1] };
  }

  #version(topics) {
    return `${this.#connections} ${topics.map((topic) => this.#versions.get(topic))}`;
  }

  async #load(route, topics, parameters = {}, fetcher = json) {
    const key = JSON.stringify([parameters, this.#version(topics)]);
    const known = this.#loaded.get(route);
    if (known?.key === key) return known.content;
    const content = await fetcher(`${this.path}/${route}`, parameters);
    this.#loaded.set(route, { key, content });
    return content;
  }
}

/** The times of a history: so many days that hold the window shown, or else those of the slider. */
function stretch({ windows }, past, days) {
  if (windows.length === 0) return {};
  if (!days) return past ? { from: windows[0].windowStart, to: windows.at(-1).windowStart } : {};
  // It moves by an eighth at a time, so that stepping through the windows does not read it anew.
  const step = (days * DAY) / 8;
  const to = step * Math.ceil(Date.parse((past ?? windows.at(-1)).windowEnd) / step);
  const text = (time) => new Date(time).toISOString();
  return { from: text(to - 9 * step), to: text(to) };
}
