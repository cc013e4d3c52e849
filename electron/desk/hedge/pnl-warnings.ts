/** What a P&L rests on: the deals on each of its two markets, and the changes and payments that it leaves out. */
import { warning, type Warning, type WarningCode } from '../../../core/basics/warnings';
import { cached, type Desk } from '../shared/desk';
import { filterPositions } from '../shared/positions';
import { compactPositions, inCurrency, inScope, scopeCacheKey, type Scope } from '../shared/scope';
import { marketOf, workingMarket } from '../shared/working-market';
import { positionsAt, type Pnl } from './pnl';
import { exceptOmitted, omittedWarnings, warningsOf } from './position-warnings';

function warningsAt(desk: Desk, scope: Scope, end: 'start' | 'end', id: number | null): Warning[] {
  const compute = (): Warning[] => {
    const market = marketOf(desk, id);
    const wanted = [inScope(desk, scope), inCurrency(scope.currency, market.indices)];
    const held = positionsAt(desk, end, id, market).map((part) =>
      compactPositions(filterPositions(part, (version) => !version.cancelled && wanted.every((test) => test(version)))),
    );
    return exceptOmitted(warningsOf(desk, held, market));
  };
  return cached(
    desk,
    `warnings at the ${end} ${scopeCacheKey(scope)}`,
    id === null ? ['deals', 'library', 'market'] : ['deals', 'library'],
    compute,
    `${scope.deal} ${id} ${workingMarket(desk).asOf}`,
  );
}

const ifAny = (code: WarningCode, text: string): Warning[] => (text ? [warning(code, text)] : []);

export function pnlWarnings(desk: Desk, scope: Scope, fromId: number | null, toId: number | null, pnl: Pnl): Warning[] {
  const atEnd = warningsAt(desk, scope, 'end', toId);
  const atStart = warningsAt(desk, scope, 'start', fromId)
    .filter(({ text }) => !atEnd.some((later) => later.text === text))
    .map(({ code, text }) => warning(code, `On the market of ${pnl.dates[0]}, where it starts: ${text}`));
  return [
    ...omittedWarnings(pnl.failures),
    ...ifAny('trades-omitted', pnl.overtaken),
    ...ifAny('figure-omitted', pnl.unfixed),
    ...ifAny(
      'figure-omitted',
      pnl.corrected &&
        `Both days are priced afresh, so corrections since the mark are not in this P&L. ${pnl.corrected}`,
    ),
    ...atEnd,
    ...atStart,
  ];
}
