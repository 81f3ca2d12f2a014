import { extent } from './chart.js';
import { byId, element, show } from './dom.js';
import { count, plain } from './format.js';
import { along, ticks } from './scale.js';

const NAMES = {
  value: 'Prediction',
  deviation: 'Standard deviation',
  exceedance: 'Chance of more than',
};

/** `setRange` is given the ends that the viewer wants for the colours, or null for the usual. */
export function drawLegend(scene, setRange) {
  const { field, status, layer, legends } = scene;
  const legend = legends[layer];
  const chance = layer === 'exceedance';
  byId('legend').hidden = status.state === 'empty';
  show(byId('legend-name'), NAMES[layer]);
  drawThreshold(scene);
  drawFit(scene, setRange);

  const circular = layer === 'value' && field.quantity === 'direction';
  byId('wheel').hidden = !circular;
  byId('wheel').firstElementChild.style.background = `conic-gradient(${legend.colours})`;
  byId('scale').hidden = circular;

  const limits = layer === 'value' ? status.thresholds : [];
  byId('ramp').style.background = `linear-gradient(to right, ${legend.colours})`;
  show(
    byId('ramp'),
    limits
      .filter((limit) => limit >= legend.min && limit <= legend.max)
      .map((limit) => element('i', { title: 'Threshold', style: { left: along(legend, limit) } })),
  );
  const label = (tick) => (chance ? `${plain(100 * tick)}%` : plain(tick));
  const steps = !chance && byId('ticks').clientWidth > 400 ? 10 : 6;
  const marks = ticks(legend.min, legend.max, steps).map((tick) => [tick, label(tick)]);
  show(
    byId('ticks'),
    marks.map(([tick, text]) => element('span', { style: { left: along(legend, tick) } }, text)),
  );
  byId('dry-key').hidden = !legend.dry;
  byId('dry-key').firstChild.style.background = legend.dry ?? '';

  const drawn = scene.readings?.x.length;
  const thinned = drawn < scene.readings?.total;
  show(
    byId('sensor-key'),
    thinned ? `${plain(drawn)} of ${count(scene.readings.total, 'sensor')}` : 'Sensor',
  );
  byId('place-key').hidden = field.places === 0;
}

function drawFit({ field, layer, range, readings }, setRange) {
  const values = readings?.value.filter((_, index) => !readings.outlier[index]) ?? [];
  const button = byId('fit');
  const fixed = layer !== 'value' || field.quantity === 'direction';
  button.hidden = fixed || (!range && values.length === 0);
  const label = range ? 'Usual colours' : 'Fit colours to this map';
  if (button.textContent !== label) button.textContent = label;
  button.onclick = () => {
    const [min, max] = extent(values).map((end) => Number(end.toPrecision(9)));
    setRange(range ? null : { min, max });
  };
}

function drawThreshold({ field, status, layer, threshold }) {
  const input = byId('threshold');
  input.hidden = layer !== 'exceedance';
  if (document.activeElement !== input) {
    input.value = threshold;
    show(
      byId('thresholds'),
      status.thresholds.map((value) => element('option', { value })),
    );
  }
  const approximate = !input.hidden && field.grid && !status.surfaceThresholds.includes(threshold);
  show(byId('legend-note'), field.unit, approximate && ' (approximate)');
}
