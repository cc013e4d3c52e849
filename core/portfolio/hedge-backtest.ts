/** The back-test of a delta-hedged cap over a history, from its settings as they are typed. */
import { inField, InputError } from '../basics/errors';
import { warning, type Warning } from '../basics/warnings';
import { readDate } from '../formats/text/date-text';
import type { Locale } from '../formats/text/trade-fields';
import { readTypedInteger } from '../formats/text/typed-numbers';
import { backtest, REHEDGES } from '../hedging/backtest';
import { zeroCurves, type History } from '../history/history';
import { dateGapWarnings } from '../history/move-warnings';
import { readRateInRange } from './typed-rate';

interface HedgeBacktestForm extends Record<'start' | 'years' | 'offset' | 'vol' | 'threshold' | 'cost', string> {
  rehedge: (typeof REHEDGES)[number];
}

const NOTIONAL = 1e8;

const isBlank = (text: string): boolean => text.trim() === '';

export function runHedgeBacktest(
  history: History,
  input: HedgeBacktestForm,
  { decimal, dateOrder }: Locale,
): ReturnType<typeof backtest> & { warnings: Warning[] } {
  const years = inField('years', () => readTypedInteger(input.years, decimal));
  if (years < 1 || years > 10) throw new InputError('must be from 1 to 10', 'years');
  const result = backtest(zeroCurves(history), {
    start: isBlank(input.start) ? undefined : inField('start', () => readDate(input.start, dateOrder)),
    years,
    notional: NOTIONAL,
    offset: readRateInRange('offset', input.offset, decimal, 'bp', [-0.05, 0.05]),
    vol: isBlank(input.vol) ? undefined : readRateInRange('vol', input.vol, decimal, 'bp', [1e-4, 0.05]),
    rehedge: input.rehedge,
    threshold: readRateInRange('threshold', input.threshold, decimal, 'percent', [0, 1]),
    cost: readRateInRange('cost', input.cost, decimal, 'bp', [0, 0.005]),
  });
  const short = warning(
    'history-short',
    `The history ends on ${result.dates.at(-1)}, before the cap does, so the P&L is not final.`,
  );
  return { ...result, warnings: [...(result.finished ? [] : [short]), ...dateGapWarnings(result.dates)] };
}
