/** How a product that is a strip of caplets, floorlets and forwards is priced. */
import type { Warning } from '../basics/warnings';
import type { Day } from '../dates/day';
import type { Factor } from '../formulas/gaussian-factor';
import type { Period } from '../indices/period';
import type { Market } from '../market/market';
import type { SurfaceInUse } from '../market/vol-kind';
import type { DealModel } from '../models/model';
import type { Leg } from './legs';
import type { Terms, TradeDates } from './terms';

export interface PeriodMaker {
  /** The same for trades on the same conventions that make the same period of the same two dates. */
  key: string;
  make: (start: Day, end: Day) => Period;
}

/** A priced deal's first unpaid period. */
export interface NextPeriod {
  period: Period;
  strikes: [number, number];
  forward: number;
  isFixed: boolean;
}

export interface StripPricing<Own = object> {
  legs: readonly Leg[];
  /** Where they depend on the trade's terms. */
  legsOf?(trade: Terms & Partial<Own>): readonly Leg[];
  periods?(trade: Terms & Partial<Own>, schedule: TradeDates): PeriodMaker;
  /** The only model that it takes, which also gives the warnings for any vols that it reads. */
  model?(trade: Terms & Partial<Own>, market: Market): DealModel;
  /** Its model where the trade names none. */
  onSurface?(vols: SurfaceInUse): DealModel;
  /** Its model under a Gaussian factor, such as HJM's or Vasicek's. */
  onFactor?(factor: Factor): DealModel;
  /** The rate at which it is worth nothing, from its buyer's value per unit of notional × accrual. */
  parRate?(contractRate: number, unitValue: number): number;
  warnings?(trade: Terms & Partial<Own>, next: NextPeriod, market: Market): Warning[];
}
