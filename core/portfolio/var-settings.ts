/** How value at risk is measured, and those settings as they are typed and described. */
import { inField, InputError } from '../basics/errors';
import { shiftDecimal, writeNumber, type DecimalMark } from '../basics/numbers';
import { counted, percent } from '../basics/text';
import type { Warning } from '../basics/warnings';
import { readTypedInteger, readTypedRate } from '../formats/text/typed-numbers';
import { MAX_DAYS, MAX_HORIZON, type Histories } from '../history/moves';
import { requireDistinctHistories } from './history-suitability';

/** A stored history's id, or the markets of the desk's own marks. */
export type HistorySource = number | 'closes';

export interface VarSettings {
  rates: HistorySource;
  /** Null holds the vols still. */
  vols: HistorySource | null;
  days: number;
  confidence: number;
  horizon: number;
}

/** The id of the simulated history, which is not stored. */
export const SIMULATED_HISTORY = 0;

/** The histories that the settings name. */
export interface VarSources extends Histories {
  /** Whether the rates are the desk's own closes. */
  ownCurves: boolean;
  warnings: Warning[];
}

type VarForm = Record<keyof VarSettings, string>;

export const isSimulated = ({ rates, vols }: VarSettings): boolean =>
  rates === SIMULATED_HISTORY || vols === SIMULATED_HISTORY;

/** With fewer changes, not even one is expected in the tail. */
export const minObservations = (confidence: number): number => Math.ceil(1 / (1 - confidence) - 1e-9);

const readSource = (text: string): HistorySource => (text === 'closes' ? text : Number(text));

const readCount = (field: string, text: string, decimal: DecimalMark | undefined, max: number): number =>
  inField(field, () => {
    const count = readTypedInteger(text, decimal);
    if (count < 1 || count > max) throw new InputError(`must be from 1 to ${max.toLocaleString('en-US')}`);
    return count;
  });

export function readVarSettings(typed: VarForm, decimal: DecimalMark | undefined): VarSettings {
  if (typed.rates !== 'closes') requireDistinctHistories(typed.rates, typed.vols);
  return {
    rates: readSource(typed.rates),
    vols: typed.vols === '' ? null : readSource(typed.vols),
    days: readCount('days', typed.days, decimal, MAX_DAYS),
    horizon: readCount('horizon', typed.horizon, decimal, MAX_HORIZON),
    confidence: inField('confidence', () => {
      const confidence = readTypedRate(typed.confidence, decimal);
      if (!(confidence >= 0.5 && confidence < 1)) throw new InputError('must be from 50% to under 100%');
      return confidence;
    }),
  };
}

export const writeVarSettings = (
  { rates, vols, days, confidence, horizon }: VarSettings,
  decimal: DecimalMark,
): VarForm => ({
  rates: String(rates),
  vols: String(vols ?? ''),
  days: String(days),
  confidence: writeNumber(shiftDecimal(confidence, 2), decimal),
  horizon: String(horizon),
});

export function describeVarSettings(
  { rates, vols, days, confidence, horizon }: VarSettings,
  nameOf: (history: number) => string | undefined,
): string {
  const name = (source: HistorySource): string =>
    source === 'closes' ? 'the desk’s closes' : (nameOf(source) ?? 'a lost history');
  const volsFrom = vols === null ? 'no vols' : `vols from ${name(vols)}`;
  return `${percent(confidence)} over ${counted(horizon, 'day')}, on ${counted(days, 'day')} of ${name(rates)}, ${volsFrom}`;
}
