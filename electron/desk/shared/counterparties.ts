/** The counterparties of stored deals. */
import { counterpartyKey, type DealFilter } from '../../../core/api/dealing';
import type { Positions } from '../../../core/api/positions';

export function withCounterparty(name: string): DealFilter {
  const key = counterpartyKey(name);
  return ({ terms }) => counterpartyKey(terms.counterparty) === key;
}

export function counterpartiesIn({ versions }: Positions): string[] {
  const names = new Map(
    versions.map(({ terms }) => [counterpartyKey(terms.counterparty), terms.counterparty?.trim() ?? '']),
  );
  return [...names.values()].filter(Boolean).sort((a, b) => a.localeCompare(b));
}
