import type { Input } from '../client/api';
import { live } from '../state/live.svelte';
import { persistedChoice, persistedText } from '../state/view.svelte';

export type TypedSettings = Input<'valueAtRisk'>['settings'];
const SETTINGS = ['rates', 'vols', 'days', 'confidence', 'horizon'] as const;

export interface VarChoices {
  /** The user's own histories, then the closes, then the simulated one. */
  readonly histories: [string, string][];
  /** Undefined until the histories are known. */
  readonly typed: TypedSettings | undefined;
  set(name: keyof TypedSettings, text: string): void;
}

/**
 * The remembered way to measure value at risk, with histories for each currency. By default, rates come from the newest
 * history that is known to be of the currency, or else from the desk's closes. Call while a component is being set up.
 */
export function varChoices(currency: () => string): VarChoices {
  const stored = live('histories', () => null, ['library']);
  const histories = $derived.by((): [string, string][] => {
    const all = (stored.value ?? []).map(({ id, name }): [string, string] => [String(id), name]);
    return all.toSpliced(-1, 0, ['closes', 'The desk’s own closes']);
  });
  const defaultHistory = $derived(
    String(stored.value?.find((one) => one.currency === currency() && !one.ofVols)?.id ?? 'closes'),
  );
  const fields = $derived({
    rates: persistedChoice(`var-rates-${currency()}`, () => [defaultHistory, ...histories.map(([id]) => id)]),
    vols: persistedChoice(`var-vols-${currency()}`, () => ['', ...histories.map(([id]) => id)]),
    days: persistedText('var-days', '500'),
    confidence: persistedText('var-confidence', '99'),
    horizon: persistedText('var-horizon', '1'),
  });
  return {
    get histories() {
      return histories;
    },
    get typed() {
      return stored.value && (Object.fromEntries(SETTINGS.map((name) => [name, fields[name].value])) as TypedSettings);
    },
    set: (name, text) => (fields[name].value = text),
  };
}
