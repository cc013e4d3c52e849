/** Whether the strikes in a table are on the index, or on the all-in rate. */
import { InputError } from '../../basics/errors';
import { percent, quoted } from '../../basics/text';
import { inPeriod, STRIKE_BASES } from '../../products/terms';
import { PRODUCTS } from '../../trades/products';
import type { Trade } from '../../trades/schema';
import { AmbiguityError } from '../table/read-options';

type Basis = Trade['strikeOn'];

/** A heading's letters, less any that say what its strike is on. */
export const withoutBasis = (word: string): string => word.replace(/^(allin|index)|(on)?(allin|index)$/, '');

function basisOf(heading: string): Basis {
  if (/all[\s_-]*in(?!d)|incl(\.|uding)? margin/i.test(heading)) return 'all-in';
  return /index|ex(cl)?(\.|uding)? margin/i.test(heading) ? 'index' : undefined;
}

/** What the headings of one row's strikes say. A trade's strikes are all on the same rate. */
export function basisOfHeadings(headings: string[]): Basis {
  const allIn = headings.find((heading) => basisOf(heading) === 'all-in');
  const other = headings.find((heading) => basisOf(heading) !== 'all-in');
  if (allIn && other)
    throw new InputError(`${quoted(allIn)} is all-in and ${quoted(other)} is not; put both strikes on the same rate`);
  return headings.map(basisOf).find(Boolean);
}

interface BasisHints {
  heading: Basis;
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

export function inferStrikeBasis(trade: Trade, { heading, hasColumn, hasMargins, answer }: BasisHints): Trade {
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
