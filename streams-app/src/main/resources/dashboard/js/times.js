// Times for people, in the field's zone or the viewer's.

export const LOCAL_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

function calendarOf(zone) {
  const dates = (options, locale = 'en-GB') =>
    new Intl.DateTimeFormat(locale, { timeZone: zone, ...options });
  return {
    zone,
    fullDay: dates({ weekday: 'long', day: 'numeric', month: 'long', year: 'numeric' }),
    weekday: dates({ weekday: 'short' }),
    shortDay: dates({ day: 'numeric', month: 'short', year: 'numeric' }),
    minute: dates({ timeStyle: 'short' }),
    second: dates({ timeStyle: 'medium' }),
    // Swedish dates are written as ISO 8601 has them.
    sortable: dates({ dateStyle: 'short', timeStyle: 'medium' }, 'sv-SE'),
  };
}

let calendar = calendarOf('UTC');

/** Shows times in a zone from now on, or in UTC if the browser does not know it. */
export function useZone(zone) {
  try {
    if (zone !== calendar.zone) calendar = calendarOf(zone);
  } catch {
    calendar = calendarOf('UTC');
  }
}

export const zoneName = () => calendar.zone.replaceAll('_', ' ');

export const day = (time) => calendar.shortDay.format(new Date(time));

/** A date and time, with seconds only where there are any. */
export function moment(time) {
  const date = new Date(time);
  return `${day(date)}, ${(date % 60_000 === 0 ? calendar.minute : calendar.second).format(date)}`;
}

/** A window in full. */
export function windowTitle(window) {
  const { start, end, wholeDays, time } = ends(window);
  const { weekday, fullDay, shortDay } = calendar;
  const oneDay = sameDay(start, end - 1);
  if (wholeDays) return oneDay ? fullDay.format(start) : shortDay.formatRange(start, end - 1);
  const last = `${oneDay ? '' : `${day(end)}, `}${time.format(end)}`;
  return `${weekday.format(start)} ${day(start)}, ${time.format(start)} – ${last}`;
}

/** A window's start, in brief. */
export function windowLabel(window) {
  return ends(window).wholeDays ? day(window.windowStart) : moment(window.windowStart);
}

/** What the zone's clock shows at a time, as in 2005-01-31T12:00:00. */
export const wallClock = (time) => calendar.sortable.format(new Date(time)).replace(' ', 'T');

/** The time at which the zone's clock shows that. */
export function fromWallClock(text) {
  const wall = Date.parse(`${text}Z`);
  const offset = (time) => Date.parse(`${wallClock(time)}Z`) - time;
  // The second pass corrects a first guess that lay across a change of the clock.
  return new Date(wall - offset(wall - offset(wall))).toISOString();
}

const sameDay = (one, other) => day(one) === day(other);

function ends({ windowStart, windowEnd }) {
  const start = Date.parse(windowStart);
  const end = Date.parse(windowEnd);
  const wholeDays = !sameDay(start - 1, start) && !sameDay(end - 1, end);
  const wholeMinutes = start % 60_000 === 0 && end % 60_000 === 0;
  return { start, end, wholeDays, time: wholeMinutes ? calendar.minute : calendar.second };
}
