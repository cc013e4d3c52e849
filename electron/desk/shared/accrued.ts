import { InputError } from '../../../core/basics/errors';
import { accruedIn } from '../../../core/instruments/strip/accrued';
import { eachDeal } from '../../../core/instruments/strip/kernel';
import type { Market } from '../../../core/market/market';
import type { Positions } from './positions';

/** What each deal has accrued to its holder; null for one whose fixings or terms are at fault. */
export const accruedAmounts = ({ resolved }: Positions, market: Market): (number | null)[] =>
  eachDeal(resolved, accruedIn(resolved, market)).map((amount) => (amount instanceof InputError ? null : amount));
