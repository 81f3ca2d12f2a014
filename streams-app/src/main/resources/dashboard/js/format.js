// Numbers for people.

const MISSING = '–';

/** At least `digits` significant digits, and all of those before the point. */
export function number(value, digits = 3) {
  if (!Number.isFinite(value)) return MISSING;
  if (value === 0) return '0';
  const exponent = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  if (exponent < -4 || exponent > 8) return value.toExponential(digits - 1);
  const decimals = Math.max(0, digits - 1 - exponent);
  return value.toLocaleString('en', {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}

/** A round number, with no trailing zeros. */
export function plain(value) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size > 1e8)) {
    return Number(value.toPrecision(6)).toExponential();
  }
  return (value + 0).toLocaleString('en', { maximumSignificantDigits: 9 });
}

/** Formats a field's values with enough digits to tell apart those on its scale. */
export function valuesOn({ min, max }) {
  const offset = Math.max(Math.abs(min), Math.abs(max)) / (max - min);
  const digits = Math.min(7, 3 + Math.max(0, Math.round(Math.log10(offset))));
  const finest = Math.round(Math.log10(max - min)) - 3;
  return (value) => {
    const meaningful = Math.floor(Math.log10(Math.abs(value))) - finest + 1;
    return number(value, Math.max(1, Math.min(digits, meaningful)) || 1);
  };
}

export function percent(share) {
  if (!Number.isFinite(share)) return MISSING;
  if (share > 0 && share < 0.005) return '<1%';
  return share < 1 && share >= 0.995 ? '>99%' : `${Math.round(100 * share)}%`;
}

export const level = (share) => `${plain(100 * share)}%`;

export const withUnit = (text, field) => (field.unit ? `${text} ${field.unit}` : text);

export const count = (many, noun) => `${plain(many)} ${noun}${many === 1 ? '' : 's'}`;

export function distance(length, field) {
  if (field.coordinates === 'planar') return number(length);
  return length >= 1000 ? `${number(length / 1000)} km` : `${number(length)} m`;
}

export function duration(seconds) {
  if (seconds < 90) return count(Math.round(seconds), 'second');
  if (seconds < 5400) return count(Math.round(seconds / 60), 'minute');
  if (seconds < 172_800) return count(Math.round(seconds / 3600), 'hour');
  return count(Math.round(seconds / 86_400), 'day');
}

/** An angle, from 0 up to 360. */
export const bearing = (degrees) => ((degrees % 360) + 360) % 360;
