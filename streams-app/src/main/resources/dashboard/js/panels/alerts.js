import { byId, element, note, show } from '../dom.js';
import { percent, plain, withUnit } from '../format.js';
import { windowLabel } from '../times.js';

const MOST_NAMED = 8;
const MOST_LOGGED = 4;

export function drawAlerts({ field, status, alerts }) {
  const panel = byId('alerts');
  panel.parentElement.hidden = status.thresholds.length === 0;
  if (field.places === 0) {
    show(panel, note('Alerts are for points and areas, and this field has none.'));
  } else if (status.windows.length === 0 && alerts.recent.length === 0) {
    show(panel, note('Alerts are decided when a window closes.'));
  } else {
    show(
      panel,
      alerts.raised.length === 0 && element('p', { class: 'all-clear' }, 'No alert is raised now'),
      status.thresholds.map((threshold) => raised(threshold, alerts.raised, field)),
      element(
        'ul',
        { class: 'log spaced' },
        alerts.recent.slice(-MOST_LOGGED).reverse().map(entry),
      ),
    );
  }
}

function raised(threshold, alerts, field) {
  const names = alerts.filter((alert) => alert.threshold === threshold).map(({ target }) => target);
  const more = names.length > MOST_NAMED ? ` and ${plain(names.length - MOST_NAMED)} more` : '';
  const text = `Now likely above ${withUnit(plain(threshold), field)}: ${names.slice(0, MOST_NAMED).join(', ')}${more}`;
  return names.length > 0 && element('p', { class: 'raised spaced' }, text);
}

function entry(alert) {
  const up = alert.state === 'raised';
  const chance = `${percent(alert.probability)} chance above ${plain(alert.threshold)}`;
  return element(
    'li',
    {},
    element(
      'p',
      { class: 'split' },
      element(
        'span',
        { class: 'name' },
        element('span', { class: up ? 'up' : 'down' }, up ? '▲ ' : '▼ '),
        element('b', {}, alert.target),
        ` ${alert.state}`,
      ),
      element('span', { class: 'note' }, windowLabel(alert)),
    ),
    element('p', { class: 'note' }, chance),
  );
}
