/** The form of the value at risk settings, and the stored histories that they name. */
import { z } from 'zod';
import { warning } from '../../../core/api/basics';
import { currencySchema } from '../../../core/api/market';
import {
  describeVarSettings,
  type Histories,
  type HistorySource,
  type VarSettings,
  type VarSources,
} from '../../../core/api/value-at-risk';
import type { Desk } from '../shared/desk';
import { historyChoices, loadHistory, suitabilityWarnings } from '../shared/histories';
import { closingHistories } from './closing-histories';

const numberText = z.string().max(60);
const sources = { rates: z.string().regex(/^(closes|\d{1,9})$/), vols: z.string().regex(/^(closes|\d{0,9})$/) };
export const varFormSchema = z.strictObject({
  ...sources,
  byCurrency: z.record(currencySchema, z.strictObject(sources)).optional(),
  days: numberText,
  confidence: numberText,
  horizon: numberText,
});

export const describeSettings = (desk: Desk, settings: VarSettings): string =>
  describeVarSettings(settings, (history) => historyChoices(desk).find(({ id }) => id === history)?.name);

export function loadVarSources(desk: Desk, settings: VarSettings, currency: string): VarSources {
  const { rates, vols } = settings;
  const closes = rates === 'closes' || vols === 'closes' ? closingHistories(desk, currency) : undefined;
  const read = (source: HistorySource, kind: 'rates' | 'vols'): Histories['history'] =>
    source === 'closes' ? (closes ?? closingHistories(desk, currency))[kind] : loadHistory(desk, source);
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
