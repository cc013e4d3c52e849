/** An odd period's rate by linear interpolation, as in the ISDA Definitions. */
import { fieldError } from '../checks/terms';
import { businessDaysAfter, depositEnd } from '../dates/calendar';
import { toIso } from '../dates/day';
import type { Indices, RateIndex } from './indices';
import { spanObservation, type Observation } from './observation';
import type { Period } from './period';

const familyOf = ({ name }: RateIndex): string => name.replace(/\d+[DWMY]$/, '');

/** Each tenor of the same benchmark as it is set on that fixing date, shortest first. */
function siblingTenors({ index, fixingDate }: Observation, indices: Indices): Observation[] {
  return indices.names
    .map(indices.get)
    .filter((other) => other.kind === 'term' && other.currency === index.currency)
    .filter((other) => familyOf(other) === familyOf(index))
    .map((other) => {
      const valueDate = businessDaysAfter(other.calendar, fixingDate, other.fixingLag);
      return spanObservation(other, fixingDate, valueDate, depositEnd(other.calendar, valueDate, other.frequency));
    })
    .sort((a, b) => a.to - b.to);
}

const lengthOf = ({ from, to }: Observation): number => to - from;

export function interpolatedRate({ start, end, rate }: Period, indices: Indices): Observation {
  const days = end - start;
  const all = siblingTenors(rate, indices);
  const shorter = all.findLast((tenor) => lengthOf(tenor) <= days);
  const longer = all.find((tenor) => lengthOf(tenor) >= days);
  if (!shorter || !longer) {
    const nearest = (shorter ?? longer ?? rate).index.name;
    throw fieldError(
      'stubRate',
      `the ${days}-day period from ${toIso(start)} cannot be interpolated, as the market has no tenor ${shorter ? 'longer' : 'shorter'} than ${nearest}: define one, or use the index’s own rate`,
    );
  }
  const gap = lengthOf(longer) - lengthOf(shorter);
  const share = gap === 0 ? 1 : (days - lengthOf(shorter)) / gap;
  const tenors = [
    { rate: shorter, weight: 1 - share },
    { rate: longer, weight: share },
  ].filter(({ weight }) => weight > 0);
  return { ...spanObservation(rate.index, rate.fixingDate, rate.from, rate.from + days), tenors };
}
