/** How value at risk is measured: as typed, in words, and as the histories that it names. */
import { z } from 'zod';
import { inField, InputError } from '../../../core/basics/errors';
import { shiftDecimal, writeNumber, type DecimalMark } from '../../../core/basics/numbers';
import { counted, percent } from '../../../core/basics/text';
import { warning, type Warning } from '../../../core/basics/warnings';
import { readTypedInteger, readTypedRate } from '../../../core/formats/text/typed-numbers';
import { MAX_DAYS, MAX_HORIZON, type Histories } from '../../../core/history/moves';
import { requireDistinctHistories } from '../../../core/portfolio/history-suitability';
import type { HistorySource, VarSettings } from '../../../db/limits';
import type { Desk } from '../shared/desk';
import { historyChoices, loadHistory, suitabilityWarnings } from '../shared/histories';
import { closingHistories } from './closing-histories';

const figure = z.string().max(60);
export const typedSettings = z.strictObject({
  rates: z.string().regex(/^(closes|\d{1,9})$/),
  vols: z.string().regex(/^(closes|\d{0,9})$/),
  days: figure,
  confidence: figure,
  horizon: figure,
});
type Typed = z.infer<typeof typedSettings>;

export const isSimulated = ({ rates, vols }: VarSettings): boolean => rates === 0 || vols === 0;

/** With fewer, not even one change is expected beyond the figure. */
export const changesNeeded = (confidence: number): number => Math.ceil(1 / (1 - confidence) - 1e-9);

const sourceOf = (text: string): HistorySource => (text === 'closes' ? text : Number(text));

const countIn = (field: string, text: string, mark: DecimalMark | undefined, most: number): number =>
  inField(field, () => {
    const count = readTypedInteger(text, mark);
    if (count < 1 || count > most) throw new InputError(`must be from 1 to ${most.toLocaleString('en-US')}`);
    return count;
  });

export function readSettings(typed: Typed, mark: DecimalMark | undefined): VarSettings {
  if (typed.rates !== 'closes') requireDistinctHistories(typed.rates, typed.vols);
  return {
    rates: sourceOf(typed.rates),
    vols: typed.vols === '' ? null : sourceOf(typed.vols),
    days: countIn('days', typed.days, mark, MAX_DAYS),
    horizon: countIn('horizon', typed.horizon, mark, MAX_HORIZON),
    confidence: inField('confidence', () => {
      const confidence = readTypedRate(typed.confidence, mark);
      if (!(confidence >= 0.5 && confidence < 1)) throw new InputError('must be from 50% to under 100%');
      return confidence;
    }),
  };
}

export const asTyped = ({ rates, vols, days, confidence, horizon }: VarSettings, mark: DecimalMark): Typed => ({
  rates: String(rates),
  vols: String(vols ?? ''),
  days: String(days),
  confidence: writeNumber(shiftDecimal(confidence, 2), mark),
  horizon: String(horizon),
});

export function settingsInWords(desk: Desk, { rates, vols, days, confidence, horizon }: VarSettings): string {
  const name = (source: HistorySource): string =>
    source === 'closes'
      ? 'the desk’s closes'
      : (historyChoices(desk).find(({ id }) => id === source)?.name ?? 'a lost history');
  const volsFrom = vols === null ? 'no vols' : `vols from ${name(vols)}`;
  return `${percent(confidence)} over ${counted(horizon, 'day')}, on ${counted(days, 'day')} of ${name(rates)}, ${volsFrom}`;
}

export interface Sources extends Histories {
  ownCurves: boolean;
  warnings: Warning[];
}

export function sourcesOf(desk: Desk, settings: VarSettings, currency: string): Sources {
  const { rates, vols } = settings;
  const read = (source: HistorySource, kind: 'rates' | 'vols'): Histories['history'] =>
    source === 'closes' ? closingHistories(desk, currency)[kind] : loadHistory(desk, source);
  const closes = rates === 'closes' || vols === 'closes' ? closingHistories(desk, currency) : undefined;
  return {
    history: read(rates, 'rates'),
    volHistory: vols === null ? undefined : read(vols, 'vols'),
    ownCurves: rates === 'closes',
    warnings: [
      ...suitabilityWarnings(desk, rates, currency),
      ...(vols === null ? [] : suitabilityWarnings(desk, vols, currency, 'vols')),
      ...(closes?.warnings ?? []),
      ...(closes && rates === 'closes'
        ? [warning('history-note', `Every ${currency} curve moves as ${closes.index} did.`)]
        : []),
    ],
  };
}
