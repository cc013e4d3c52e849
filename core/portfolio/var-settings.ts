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

interface HistorySources {
  rates: HistorySource;
  /** Null holds the vols still. */
  vols: HistorySource | null;
}

export interface VarSettings extends HistorySources {
  days: number;
  confidence: number;
  horizon: number;
  /** For a figure on all currencies. One that is not listed takes `rates` and `vols`. */
  byCurrency?: Record<string, HistorySources>;
}

export const settingsIn = ({ byCurrency, ...settings }: VarSettings, currency: string): VarSettings => ({
  ...settings,
  ...byCurrency?.[currency],
});

/** The id of the simulated history, which is not stored. */
export const SIMULATED_HISTORY = 0;

/** The histories that the settings name. */
export interface VarSources extends Histories {
  /** Whether the rates are the desk's own closes. */
  ownCurves: boolean;
  warnings: Warning[];
}

type SourcesForm = Record<keyof HistorySources, string>;

interface VarForm extends SourcesForm, Record<'days' | 'confidence' | 'horizon', string> {
  byCurrency?: Record<string, SourcesForm> | undefined;
}

export const isSimulated = (settings: VarSettings): boolean =>
  [settings, ...Object.values(settings.byCurrency ?? {})].some(
    ({ rates, vols }) => rates === SIMULATED_HISTORY || vols === SIMULATED_HISTORY,
  );

/** In the order of the alphabet, so that equal settings are written alike. */
const mapCurrencies = <From, To>(byCurrency: Record<string, From>, map: (one: From) => To): Record<string, To> =>
  Object.fromEntries(
    Object.keys(byCurrency)
      .sort()
      .map((currency) => [currency, map(byCurrency[currency])]),
  );

/** With fewer changes, not even one is expected in the tail. */
export const minObservations = (confidence: number): number => Math.ceil(1 / (1 - confidence) - 1e-9);

const readSource = (text: string): HistorySource => (text === 'closes' ? text : Number(text));

const readCount = (field: string, text: string, decimal: DecimalMark | undefined, max: number): number =>
  inField(field, () => {
    const count = readTypedInteger(text, decimal);
    if (count < 1 || count > max) throw new InputError(`must be from 1 to ${max.toLocaleString('en-US')}`);
    return count;
  });

function readSources({ rates, vols }: SourcesForm): HistorySources {
  if (rates !== 'closes') requireDistinctHistories(rates, vols);
  return { rates: readSource(rates), vols: vols === '' ? null : readSource(vols) };
}

const writeSources = ({ rates, vols }: HistorySources): SourcesForm => ({
  rates: String(rates),
  vols: String(vols ?? ''),
});

export function readVarSettings(typed: VarForm, decimal: DecimalMark | undefined): VarSettings {
  return {
    ...readSources(typed),
    ...(typed.byCurrency && { byCurrency: mapCurrencies(typed.byCurrency, readSources) }),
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
  { days, confidence, horizon, byCurrency, ...sources }: VarSettings,
  decimal: DecimalMark,
): VarForm => ({
  ...writeSources(sources),
  ...(byCurrency && { byCurrency: mapCurrencies(byCurrency, writeSources) }),
  days: String(days),
  confidence: writeNumber(shiftDecimal(confidence, 2), decimal),
  horizon: String(horizon),
});

export function describeVarSettings(
  { days, confidence, horizon, byCurrency = {}, ...sources }: VarSettings,
  nameOf: (history: number) => string | undefined,
): string {
  const name = (source: HistorySource): string =>
    source === 'closes' ? 'the desk’s closes' : (nameOf(source) ?? 'a lost history');
  const describe = ({ rates, vols }: HistorySources): string =>
    `${name(rates)}, ${vols === null ? 'no vols' : `vols from ${name(vols)}`}`;
  const usual = describe(sources);
  const exceptions = Object.entries(mapCurrencies(byCurrency, describe))
    .filter(([, text]) => text !== usual)
    .map(([currency, text]) => `${text}, for ${currency}`);
  const histories = exceptions.length > 0 ? `${exceptions.join('; ')}; otherwise ${usual}` : usual;
  return `${percent(confidence)} over ${counted(horizon, 'day')}, on ${counted(days, 'day')} of ${histories}`;
}
