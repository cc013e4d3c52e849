/** The deal's price at each vol that its rate's past suggests, after Hubbes' table of model prices. */
import { attempt, InputError } from '../../../core/basics/errors';
import { graded, hasWarning, warning, type GradedWarning } from '../../../core/basics/warnings';
import type { VolModel } from '../../../core/checks/fields';
import { fromIso } from '../../../core/dates/day';
import { seriesOf, type History } from '../../../core/history/history';
import { dateGapWarnings, historyAgeWarnings } from '../../../core/history/move-warnings';
import { estimateVols, type VolEstimates } from '../../../core/history/realised-vol';
import { meanExpiry, valueAtVol } from '../../../core/ticket/implied-view';
import type { Settled } from '../../../core/ticket/solve-ticket';
import type { HistorySource } from '../../../db/limits';
import { closingHistories } from '../hedge/closing-histories';
import type { Desk } from '../shared/desk';
import { loadHistory, suitabilityWarnings } from '../shared/histories';

const ESTIMATES = ['whole', 'lastYear', 'lastQuarter', 'ewma', 'garch', 'arch'] as const;

/** A year, less a holiday at each end. */
const NEARLY_A_YEAR = 355;

interface RichOrCheap extends Pick<VolEstimates, 'fit' | 'cone'> {
  model: VolModel;
  horizon: number;
  rows: { name: (typeof ESTIMATES)[number]; vol: number; price: number | null }[];
  /** The series' own dates. */
  first: string;
  last: string;
  /** False if the history is not real, or is known not to be of the deal's rates: there is then no verdict. */
  comparable: boolean;
  warnings: GradedWarning[];
}

export const ratesOf = (desk: Desk, source: HistorySource, currency: string): History =>
  source === 'closes' ? closingHistories(desk, currency).rates : loadHistory(desk, source);

export function richOrCheap(
  desk: Desk,
  deal: Settled,
  source: HistorySource,
  name: string,
  model: VolModel,
): RichOrCheap {
  const { indices, data } = deal.pricer.market;
  const currency = indices.currencyOf(deal.trade.index);
  const series = seriesOf(ratesOf(desk, source, currency), name);
  const horizon = meanExpiry(deal);
  const { fit, cone, ...vols } = estimateVols(series, model, horizon);
  const rows = ESTIMATES.map((estimate) => {
    const price = attempt(() => valueAtVol(deal, { model }, vols[estimate]));
    return { name: estimate, vol: vols[estimate], price: price instanceof InputError ? null : price };
  });
  const first = series.dates[0];
  const last = series.dates[series.dates.length - 1];
  const ofSource =
    source === 'closes' ? closingHistories(desk, currency).warnings : suitabilityWarnings(desk, source, currency);
  const short = warning('history-short', 'The history is under a year long, so its last year is the whole of it.');
  return {
    model,
    horizon,
    rows,
    fit,
    cone,
    first,
    last,
    comparable: !hasWarning(ofSource, 'history-mismatch') && !hasWarning(ofSource, 'illustrative-data'),
    warnings: graded([
      ...ofSource,
      ...(fromIso(last) - fromIso(first) < NEARLY_A_YEAR ? [short] : []),
      ...historyAgeWarnings(last, data.asOf),
      ...dateGapWarnings(series.dates),
    ]),
  };
}
