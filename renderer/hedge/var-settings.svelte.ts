import type { Input } from '../client/api';
import type { CurrencyChoice } from '../shared/measures';
import { live } from '../state/live.svelte';
import { persistedChoice, persistedText, view } from '../state/view.svelte';

export type TypedSettings = Input<'valueAtRisk'>['settings'];
export type Histories = Pick<TypedSettings, 'rates' | 'vols'>;

export interface VarChoices {
  /** The user's own histories, then the closes, then the simulated one. */
  readonly histories: [string, string][];
  /** Undefined until the histories are known. */
  readonly typed: TypedSettings | undefined;
  /** `currency` says whose history it is. */
  set(name: Exclude<keyof TypedSettings, 'byCurrency'>, text: string, currency: string): void;
}

/**
 * The remembered way to measure value at risk, with histories for each currency. By default, rates come from the newest
 * history that is known to be of the currency, or else from the desk's closes. A figure on all currencies
 * takes that of each of `currencies`. Call while a component is being set up.
 */
export function varChoices(choice: () => CurrencyChoice, currencies = (): string[] => []): VarChoices {
  const stored = live('histories', () => null, ['library']);
  const histories = $derived.by((): [string, string][] => {
    const all = (stored.value ?? []).map(({ id, name }): [string, string] => [String(id), name]);
    return all.toSpliced(-1, 0, ['closes', 'The desk’s own closes']);
  });
  function historiesOf(currency: string): Histories {
    const ids = histories.map(([id]) => id);
    const usual = String(stored.value?.find((one) => one.currency === currency && !one.ofVols)?.id ?? 'closes');
    return {
      rates: persistedChoice(`var-rates-${currency}`, () => [usual, ...ids]).value,
      vols: persistedChoice(`var-vols-${currency}`, () => ['', ...ids]).value,
    };
  }
  const typed = $derived.by((): TypedSettings => {
    const { currency, allCurrencies } = choice();
    const byCurrency = Object.fromEntries(currencies().map((one) => [one, historiesOf(one)]));
    return {
      ...(allCurrencies ? { rates: 'closes', vols: '', byCurrency } : historiesOf(currency)),
      days: persistedText('var-days', '500').value,
      confidence: persistedText('var-confidence', '99').value,
      horizon: persistedText('var-horizon', '1').value,
    };
  });
  return {
    get histories() {
      return histories;
    },
    get typed() {
      return stored.value && typed;
    },
    set(name, text, currency) {
      view.choices[name === 'rates' || name === 'vols' ? `var-${name}-${currency}` : `var-${name}`] = text;
    },
  };
}
