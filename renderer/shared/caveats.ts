/** What a total omits, stated in its table's label so that a copy or an export includes it. */
import { cash, pluralise } from '../locale/format';

interface Caveats {
  deals?: number | undefined;
  /** How many of a history's changes the figure rests on, and how many were asked for. */
  changes?: [found: number, asked: number];
  /** Whether deals lose their price under some change. */
  someDays?: boolean;
}

export function withCaveats(label: string, { deals = 0, changes: [found, asked] = [0, 0], someDays }: Caveats): string {
  return [
    label,
    deals > 0 && `without ${pluralise(deals, 'deal')}`,
    found < asked && `on ${cash(found)} of ${pluralise(asked, 'day')}`,
    someDays && 'some days lacking deals',
  ]
    .filter(Boolean)
    .join(', ');
}
