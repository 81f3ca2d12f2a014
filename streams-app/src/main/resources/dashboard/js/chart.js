// Small SVG charts. A point is [x, y], and one whose y is missing leaves a gap.

import { svg } from './dom.js';
import { plain } from './format.js';
import { windowLabel } from './times.js';
import { ticks } from './scale.js';

const MARGIN = { top: 6, right: 4, bottom: 18 };
const DIGIT_WIDTH = 6.2;

/** The least and greatest of the numbers that are there, never equal. */
export function extent(numbers) {
  const finite = numbers.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const margin = high - low > 1e-7 * Math.abs(high) ? 0 : Math.abs(high) / 10 || 1;
  return [low - margin, high + margin];
}

export class Chart {
  #across;
  #up;
  #back;

  /** `x` and `y` are each [low, high]. */
  constructor({ title, height, width = 320, x, y, yLabel = plain }) {
    const marks = ticks(...y, height > 100 ? 5 : 4);
    const left = 6 + DIGIT_WIDTH * Math.max(3, ...marks.map((tick) => yLabel(tick).length));
    this.x = x;
    this.y = y;
    this.height = height;
    this.#across = linear(x, [left, width - MARGIN.right]);
    this.#back = linear([left, width - MARGIN.right], x);
    this.#up = linear(y, [height - MARGIN.bottom, MARGIN.top]);
    this.node = svg('svg', {
      class: 'chart',
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': title,
    });
    for (const tick of marks) {
      this.level(tick, 'rule');
      this.#add('text', { x: left - 5, y: this.#up(tick) + 4, 'text-anchor': 'end' }, yLabel(tick));
    }
  }

  level(y, style) {
    this.#add('path', { class: style, d: this.#path(this.x.map((x) => [x, y])) });
  }

  cursor(x) {
    this.#add('path', { class: 'cursor', d: this.#path(this.y.map((y) => [x, y])) });
  }

  curve(points, style = '') {
    this.#add('path', { class: `curve ${style}`, d: this.#path(points) });
  }

  /** Each row is [x, low, high]. */
  band(rows) {
    const known = rows.filter(([, low]) => Number.isFinite(low));
    const upper = known.map(([x, , high]) => [x, high]).reverse();
    this.#add('path', { class: 'band', d: this.#path([...known, ...upper]) });
  }

  dot([x, y], radius, style = '') {
    if (!Number.isFinite(y)) return;
    this.#add('circle', { class: `dot ${style}`, cx: this.#across(x), cy: this.#up(y), r: radius });
  }

  label(x, text, anchor = 'middle') {
    this.#add('text', { x: this.#across(x), y: this.height - 3, 'text-anchor': anchor }, text);
  }

  /** Calls back with the x of a press. A click would be lost when the chart is redrawn under it. */
  onPick(picked) {
    this.node.classList.add('pickable');
    this.node.onmousedown = ({ clientX, clientY }) => {
      const at = new DOMPoint(clientX, clientY).matrixTransform(this.node.getScreenCTM().inverse());
      picked(Math.min(this.x[1], Math.max(this.x[0], this.#back(at.x))));
    };
  }

  /** Labels an axis whose x is the index of a window, and marks the one that is shown. */
  windows(windows, shown) {
    this.label(this.x[0], windowLabel(windows[0]), 'start');
    if (windows.length > 1) this.label(this.x[1], windowLabel(windows.at(-1)), 'end');
    const index = windows.findIndex(({ windowStart }) => windowStart === shown?.windowStart);
    if (index >= 0) this.cursor(index);
  }

  #path(points) {
    return path(points, this.#across, this.#up);
  }

  #add(tag, attributes, text) {
    this.node.append(svg(tag, attributes, text));
  }
}

/** A line the size of a word, on an axis that starts at 0. */
export function sparkline(values) {
  if (values.length < 2) return null;
  const across = linear([0, values.length - 1], [0, 70]);
  const up = linear(extent([0, ...values]), [15, 0]);
  const d = path([...values.entries()], across, up);
  return svg('svg', { class: 'spark', viewBox: '0 0 70 15' }, svg('path', { class: 'curve', d }));
}

function linear([low, high], [from, to]) {
  return (value) => from + ((to - from) * (value - low)) / (high - low);
}

function path(points, across, up) {
  const steps = points.map(([x, y], index) => {
    if (!Number.isFinite(y)) return '';
    const position = `${across(x).toFixed(1)},${up(y).toFixed(1)}`;
    return Number.isFinite(points[index - 1]?.[1]) ? `L${position}` : `M${position}h0`;
  });
  return steps.join('');
}
