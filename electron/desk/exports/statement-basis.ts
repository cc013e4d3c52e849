/** What a statement's values rest on: each distinct basis once, under a letter that its deals cite, and their warnings. */
import { InputError } from '../../../core/basics/errors';
import { graded, labelsOf, type GradedWarning } from '../../../core/basics/warnings';
import { dealWarnings } from '../../../core/instruments/strip/deal-warnings';
import { pricerFor } from '../../../core/instruments/strip/kernel';
import type { Market } from '../../../core/market/market';
import type { Positions } from '../../../core/portfolio/positions';
import { WarningTally } from '../../../core/pricing/book-warnings';
import { meanVolInWords, valuationBasis, type ValuationBasis } from '../../../core/pricing/valuation-basis';

export interface DealBasis {
  /** The key of its `KeyedBasis`; empty if it has no value, or none that needs a model. */
  basisKey: string;
  vol: string;
  warningLabels: string[];
}

export interface KeyedBasis extends ValuationBasis {
  key: string;
}

export const BASIS_HEADS = ['Basis', 'Model', 'Forwards', 'Discounting', 'Vols'];
export const basisCells = ({ key, model, forwards, discounting, vols }: KeyedBasis): string[] => [
  key,
  model,
  forwards,
  discounting,
  vols,
];

/** A to Z, then AA, AB and so on. */
const letters = (n: number): string =>
  (n < 26 ? '' : letters(Math.floor(n / 26) - 1)) + String.fromCharCode(65 + (n % 26));

export interface BasisCollector {
  /** Adds the nth deal, with its value or the reason that it has none. */
  add(position: number, outcome: number | InputError): DealBasis;
  result(): { bases: KeyedBasis[]; warnings: GradedWarning[] };
}

export function basisCollector({ versions, resolved }: Positions, market: Market): BasisCollector {
  const pricer = pricerFor(resolved, market);
  const tally = new WarningTally();
  const bases = new Map<string, KeyedBasis>();
  function keyOf(basis: ValuationBasis): string {
    const text = JSON.stringify(basis);
    const known = bases.get(text) ?? { ...basis, key: letters(bases.size) };
    bases.set(text, known);
    return known.key;
  }
  return {
    add(position, outcome) {
      const deal = outcome instanceof InputError ? outcome : resolved.deals[position];
      const warnings = deal instanceof InputError ? deal : dealWarnings(pricer, deal);
      tally.add(versions[position].id, warnings);
      if (deal instanceof InputError || warnings instanceof InputError)
        return { basisKey: '', vol: '', warningLabels: [] };
      const basis = valuationBasis(pricer, deal);
      return {
        basisKey: basis ? keyOf(basis) : '',
        vol: meanVolInWords(pricer, deal),
        warningLabels: labelsOf(warnings),
      };
    },
    result: () => ({ bases: [...bases.values()], warnings: graded(tally.warnings()) }),
  };
}
