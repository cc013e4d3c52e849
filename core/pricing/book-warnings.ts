/** The warnings of many deals, for a figure that adds them up. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { isMaterial, ranked, warning, type Warning, type WarningCode } from '../basics/warnings';
import { eachDeal } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';

const MAX_DEALS_LISTED = 3;
const MAX_TEXTS = 4;

interface Deals {
  count: number;
  names: string[];
}

/** The deals that have one code: by text for the first few texts, and the rest together. */
interface Group {
  byText: Map<string, Deals>;
  others: Deals;
}

const noDeals = (): Deals => ({ count: 0, names: [] });
const formatNames = ({ count, names }: Deals): string => `(${names.join(', ')}${count > names.length ? ', …' : ''})`;

/** Keeps one warning per code, so that a book of any size costs the same to show. */
export class WarningTally {
  private readonly groups = new Map<WarningCode, Group>();
  private deals = 0;

  /** A deal with no price passes its error, and counts as left out. */
  add(name: string, outcome: readonly Warning[] | InputError): void {
    this.deals += 1;
    const warnings = outcome instanceof InputError ? [warning('trades-omitted', `${outcome.message}.`)] : outcome;
    warnings.forEach((one, n) => {
      if (!isMaterial(one) || warnings.findIndex(({ code }) => code === one.code) < n) return;
      const group = this.groups.get(one.code) ?? { byText: new Map<string, Deals>(), others: noDeals() };
      this.groups.set(one.code, group);
      const sameCode = warnings.filter(({ code }) => code === one.code);
      const text = sameCode.length === 1 ? one.text : sameCode.map((other) => other.text).join(' ');
      if (!group.byText.has(text) && group.byText.size < MAX_TEXTS) group.byText.set(text, noDeals());
      const deals = group.byText.get(text) ?? group.others;
      deals.count += 1;
      if (deals.names.length < MAX_DEALS_LISTED) deals.names.push(name);
    });
  }

  /** The most serious first. Those that only say how a price was found are left to each deal. */
  warnings(): Warning[] {
    return ranked(Array.from(this.groups, ([code, group]) => warning(code, this.formatGroup(code, group))));
  }

  private formatGroup(code: WarningCode, { byText, others }: Group): string {
    const isOmitted = code === 'trades-omitted';
    const sentences = Array.from(byText, ([text, deals]) => {
      const some = `${deals.count.toLocaleString('en-US')} of ${counted(this.deals, 'deal')} ${formatNames(deals)}`;
      if (isOmitted) return `Leaves out ${some}, with no price: ${text}`;
      return deals.count === this.deals ? text : `${some}: ${text}`;
    });
    if (others.count > 0)
      sentences.push(
        `${isOmitted ? 'It also leaves out' : 'The like holds for'} ${counted(others.count, 'other deal')} ${formatNames(others)}.`,
      );
    return sentences.join(' ');
  }
}

/** `nameOf` names a deal by its position; without it, a deal goes by its id. Known `values` spare a repricing. */
export function bookWarnings(
  resolved: ResolvedTrades,
  market: Market,
  nameOf?: (position: number) => string | null,
  values?: readonly unknown[],
): Warning[] {
  const tally = new WarningTally();
  const name = (position: number): string => {
    const deal = resolved.deals[position];
    return nameOf?.(position) ?? (deal instanceof InputError ? undefined : deal.terms.id) ?? `trade ${position + 1}`;
  };
  // Each deal is tallied at once, so that a large book's texts are never all held together.
  eachDeal(resolved, (deal, position) => {
    if (typeof values?.[position] !== 'number') deal.value(market);
    tally.add(name(position), deal.warnings(market));
  }).forEach((outcome, position) => outcome instanceof InputError && tally.add(name(position), outcome));
  return tally.warnings();
}
