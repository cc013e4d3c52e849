import { fromIso, toIso } from '../../core/dates/day';
import { range } from '../../core/math/arrays';

/** A rate for each weekday of so many days before a date. A day has the same rate in every call. */
export const pastFixings = (asOf, days, level = 0.02) =>
  Object.fromEntries(
    range(days)
      .map((n) => fromIso(asOf) - days + n)
      .filter((day) => new Date(toIso(day)).getUTCDay() % 6 !== 0)
      .map((day) => [toIso(day), Number((level + 0.002 * Math.sin(day / 40)).toFixed(5))]),
  );
