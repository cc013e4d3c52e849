/** Whether the strikes in a table are on the index, or on the all-in rate. */
import { InputError } from '../../basics/errors';
import { percent } from '../../basics/text';
import { inPeriod, STRIKE_BASES } from '../../products/terms';
import { PRODUCTS } from '../../trades/products';
import type { Trade } from '../../trades/schema';
import { AmbiguityError } from '../table/read-options';

type Basis = Trade['strikeOn'];

/** A heading's letters, less any that say what its strike is on. */
export const withoutBasis = (word: string): string => word.replace(/^(allin|index)|(on)?(allin|index)$/, '');

export function basisOfHeading(heading: string): Basis {
  if (/all[\s_-]*in(?!d)|incl(\.|uding)? margin/i.test(heading)) return 'all-in';
  return /index|ex(cl)?(\.|uding)? margin/i.test(heading) ? 'index' : undefined;
}

interface BasisHints {
  /** What the column of each of the row's strikes says. */
  bases: (string | undefined)[];
  /** In a table with a strikeOn column, a blank cell means the index. */
  hasColumn: boolean;
  hasMargins: boolean;
  answer: Basis;
}

/** A floor above the margin could be on either rate. A cap beside a margin is on the index by custom. */
function ambiguousFloor({ floorStrike, margin }: Trade): number | undefined {
  if (floorStrike === undefined || margin === undefined) return undefined;
  const periods = Math.max([floorStrike].flat().length, [margin].flat().length);
  for (let n = 0; n < periods; n++)
    if (inPeriod(margin, n) > 0 && inPeriod(floorStrike, n) >= inPeriod(margin, n)) return inPeriod(floorStrike, n);
  return undefined;
}

export function inferStrikeBasis(trade: Trade, { bases, hasColumn, hasMargins, answer }: BasisHints): Trade {
  if (bases.includes('all-in') && bases.some((basis) => basis !== 'all-in'))
    throw new InputError('one strike’s column is all-in and the other’s is not; put both strikes on the same rate');
  const heading = STRIKE_BASES.find((basis) => bases.includes(basis));
  if (PRODUCTS[trade.product].linear) return trade;
  if (heading && trade.strikeOn && heading !== trade.strikeOn)
    throw new InputError(`strikeOn: it says ${trade.strikeOn}, but the strike’s heading says ${heading}`);
  if ((heading ?? trade.strikeOn) === 'all-in' && !hasMargins)
    throw new InputError('an all-in strike needs the loan’s margin; add a margin column');
  if (heading) return { ...trade, strikeOn: heading };
  const floor = hasColumn ? undefined : ambiguousFloor(trade);
  if (floor === undefined) return trade;
  if (answer) return { ...trade, strikeOn: answer };
  throw new AmbiguityError(
    `A floor of ${percent(floor)} beside a margin could be on the index or on the all-in rate.`,
    'strikeOn',
    STRIKE_BASES,
  );
}
