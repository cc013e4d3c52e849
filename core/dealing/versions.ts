/** A deal's versions in words. */
import { differences, type Difference } from '../formats/differences';
import type { Locale } from '../formats/text/trade-fields';
import { unreadableOf } from '../trades/unreadable';
import type { DealEvent, DealState } from './proposal';

export const EVENT_NAMES: Record<DealEvent, string> = {
  booked: 'Booked',
  imported: 'Imported',
  confirmed: 'Confirmation',
  amended: 'Corrected',
  unwound: 'Unwound',
  restructured: 'Restructured',
  novated: 'Novated',
  moved: 'Moved',
  cancelled: 'Cancelled',
  matured: 'Matured',
  undone: 'Undone',
};

export function versionDifferences(from: DealState, to: DealState, locale?: Locale): Difference[] {
  const status = ({ cancelled }: DealState): string => (cancelled ? 'cancelled' : 'standing');
  const outer = [
    { field: 'book', from: from.book, to: to.book },
    { field: 'status', from: status(from), to: status(to) },
  ];
  const state = ({ terms }: DealState): string => (unreadableOf(terms) ? 'unreadable' : 'readable');
  const inTerms =
    unreadableOf(from.terms) || unreadableOf(to.terms)
      ? [{ field: 'terms', from: state(from), to: state(to) }]
      : differences(from.terms, to.terms, locale);
  return [...outer.filter((row) => row.from !== row.to), ...inTerms];
}
