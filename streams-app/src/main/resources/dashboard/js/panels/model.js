import { Chart, extent, sparkline } from '../chart.js';
import { byId, element, facts, note, show } from '../dom.js';
import { count, distance, number, percent, plain } from '../format.js';
import { windowLabel } from '../times.js';
import { ticks } from '../scale.js';

const SERIES = 4;

export function modelShown({ models, variogram }) {
  return models.findLast(({ model: id }) => id === variogram?.model);
}

export function drawModel(scene) {
  const { field, status, models, variogram } = scene;
  const model = modelShown(scene);
  if (!model) {
    const provisional = status.live ? ' Until then, the map rests on a provisional one.' : '';
    show(byId('model'), note(`The first model comes when a window closes.${provisional}`));
    return;
  }
  const families = model.structures
    .map(({ family }) => family.replace('matern', 'Matérn'))
    .join(' + ');
  const origin =
    model.status === 'fixed'
      ? 'as configured'
      : `${model.method.toUpperCase()}, ${windowLabel(model)}`;
  show(
    byId('model'),
    element(
      'div',
      { class: 'split' },
      element(
        'h3',
        { class: 'name' },
        `${families[0].toUpperCase()}${families.slice(1)} variogram`,
      ),
      element('span', { class: 'note' }, origin),
    ),
    chart(variogram, field),
    directions(variogram),
    parameters(model, models.slice(0, models.indexOf(model) + 1), field),
    model.reason && element('p', { class: 'caution' }, model.reason),
    model.status === 'ok' &&
      note(`Fitted to ${count(model.sensors, 'reading')} in ${count(model.windows, 'window')}.`),
  );
}

function chart({ bins, curves }, field) {
  const longest = curves[0].distance.at(-1) || 1;
  const highest = extent([
    0,
    ...bins.map(({ gamma }) => gamma),
    ...curves.flatMap(({ gamma }) => gamma),
  ])[1];
  const plot = new Chart({
    title: 'Semivariance by distance',
    height: 165,
    x: [0, longest],
    y: [0, 1.08 * highest],
  });
  const kilometres = field.coordinates === 'lonlat' && longest > 3000;
  const unit = { lonlat: kilometres ? ' km' : ' m', planar: '' }[field.coordinates];
  ticks(0, 0.95 * longest, 5).forEach((tick, index, all) =>
    plot.label(
      tick,
      plain(kilometres ? tick / 1000 : tick) + (index === all.length - 1 ? unit : ''),
    ),
  );

  const azimuths = curves.map(({ azimuth }) => azimuth);
  const series = (azimuth) => `series-${Math.max(0, azimuths.indexOf(azimuth)) % SERIES}`;
  const directed = bins.filter(({ azimuth }) => azimuths.includes(azimuth));
  const drawn = directed.length > 0 ? directed : bins;
  const mostPairs = Math.max(...drawn.map(({ pairs }) => pairs));
  for (const bin of drawn) {
    plot.dot(
      [bin.distance, bin.gamma],
      1.5 + 3 * Math.sqrt(bin.pairs / mostPairs),
      series(bin.azimuth),
    );
  }
  for (const curve of curves) {
    plot.curve(
      curve.distance.map((length, index) => [length, curve.gamma[index]]),
      series(curve.azimuth),
    );
  }
  return element('div', { class: 'spaced' }, plot.node);
}

function directions({ curves }) {
  const key = ({ azimuth }, index) =>
    element('span', { class: `swatch series-${index % SERIES}` }, `${Math.round(azimuth)}°`);
  return curves.length > 1 && note(curves.map(key));
}

/** The sill follows each window's weather, so the lines over time show the model's shape. */
function parameters(model, past, field) {
  const sill = ({ nugget, structures }) =>
    structures.reduce((sum, term) => sum + term.partialSill, nugget);
  const row = (name, of, format) => [name, format(of(model)), sparkline(past.map(of))];
  const length = (value) => distance(value, field);
  const { azimuth, ratio } = model.anisotropy;
  // A fitted range on its bound has an interval but no standard error.
  const atBound = 'range' in model.intervals && !('range' in model.standardErrors);
  return facts([
    row(atBound ? 'Range, at its bound' : 'Range', ({ range }) => range, length),
    row('Practical range', ({ practicalRange }) => practicalRange, length),
    row('Sill', sill, number),
    row('Nugget, of the sill', (fit) => fit.nugget / sill(fit), percent),
    model.shape !== null && row('Shape', ({ shape }) => shape, number),
    ratio < 1 && ['Anisotropy', `${number(ratio, 2)}, long axis ${Math.round(azimuth)}°`],
  ]);
}
