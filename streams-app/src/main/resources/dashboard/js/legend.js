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

  const limits = layer === 'value' ? status.thresholds : [];
  byId('ramp').style.background = `linear-gradient(to right, ${legend.colours})`;
  show(
    byId('ramp'),
    limits
      .filter((limit) => limit >= legend.min && limit <= legend.max)
      .map((limit) => element('i', { title: 'Threshold', style: { left: along(legend, limit) } })),
  );
  const label = (tick) => (chance ? `${plain(100 * tick)}%` : plain(tick));
  const steps = byId('ticks').clientWidth > 400 ? 10 : 6;
  show(
    byId('ticks'),
    ticks(legend.min, legend.max, steps).map((tick) =>
      element('span', { style: { left: along(legend, tick) } }, label(tick)),
    ),
  );

  const drawn = scene.readings?.x.length;
  const thinned = drawn < scene.readings?.total;
  show(
    byId('sensor-key'),
    thinned ? `${plain(drawn)} of ${count(scene.readings.total, 'sensor')}` : 'Sensor',
  );
  byId('place-key').hidden = field.places === 0;
}

function drawFit({ layer, range, readings }, setRange) {
  const values = readings?.value.filter((_, index) => !readings.outlier[index]) ?? [];
  const button = byId('fit');
  button.hidden = layer !== 'value' || (!range && values.length === 0);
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
