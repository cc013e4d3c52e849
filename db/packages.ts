import type { Premium, TwoWay } from '../core/api/pricing';

/** Legs quoted at one net price, which is of the package as bought. Each leg is a quote, whose outcome names its deal. */
export interface Package extends TwoWay {
  quotes: number[];
  currency: string;
  /** What the buyer of the first leg pays for all of them. */
  premium: number;
  /** The net premium that a strike or size was solved for. */
  target?: Premium | undefined;
}
