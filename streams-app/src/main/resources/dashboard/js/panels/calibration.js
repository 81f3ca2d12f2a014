import { Chart, extent } from '../chart.js';
import { byId, element, note, show } from '../dom.js';
import { level, number, percent, plain } from '../format.js';

/** One window's few sensors give a noisy figure, so the line is the mean over this many. */
const SMOOTHING = 10;

export function drawCalibration({ status, past, quality }) {
  if (!quality.some(({ coverage }) => coverage !== null)) {
    show(
      byId('calibration'),
      note('Each closed window is checked by predicting its sensors from one another.'),
    );
    return;
  }
  const coverage = quality.map((window) => window.coverage);
  const spread = quality.map((window) => window.cv2);
  const coverageChart = chart(coverage, status.level, {
    title: 'Coverage',
    y: [extent([status.level - 0.1, ...coverage])[0], 1],
    yLabel: (tick) => `${plain(100 * tick)}%`,
  });
  const spreadChart = chart(spread, 1, { title: 'Error ratio', y: extent([0.7, 1.3, ...spread]) });
  [coverageChart, spreadChart].forEach((plot) => plot.windows(quality, past));
  show(
    byId('calibration'),
    heading(`Readings within their ${level(status.level)} interval`, percent(mean(coverage))),
    coverageChart.node,
    heading('Actual over stated error, ideally 1', number(mean(spread))),
    spreadChart.node,
  );
}

function heading(name, figure) {
  return element(
    'p',
    { class: 'split spaced' },
    element('span', {}, name),
    element('b', {}, figure),
  );
}

function chart(values, aim, axes) {
  const plot = new Chart({ height: 92, x: [0, Math.max(1, values.length - 1)], ...axes });
  plot.level(aim, 'aim');
  values.forEach((value, index) => plot.dot([index, value], values.length > 30 ? 1.4 : 2.6));
  plot.curve(
    values.map((_, index) => [
      index,
      mean(values.slice(Math.max(0, index + 1 - SMOOTHING), index + 1)),
    ]),
  );
  return plot;
}

function mean(values) {
  const known = values.filter(Number.isFinite);
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}
