import { z } from 'zod';
import { graded } from '../../../core/basics/warnings';
import { presentValues, withoutLatticeSteps } from '../../../core/instruments/book';
import { riskFactorKeySchema, valueAt } from '../../../core/market/risk-factors';
import { range, sum } from '../../../core/math/arrays';
import { nonePriced, pricingFailures } from '../../../core/portfolio/failures';
import { pnlWarnings } from '../../../core/portfolio/pnl-report';
import { filterPositions } from '../../../core/portfolio/positions';
import { scenarioGrid } from '../../../core/portfolio/scenario-grid';
import { riskToQuote } from '../../../core/risk/by-bump';
import { carryOf } from '../../../core/risk/daily-carry';
import { displayScale, ladderOf, VEGA_SCALE, vegaGridsOf } from '../../../core/risk/ladder';
import { totalsWithVega } from '../../../core/risk/normal-vega';
import { strikeRisk } from '../../../core/risk/strike-risk';
import { describeHeld } from '../../../core/trades/describe';
import { method } from '../shared/desk';
import { marketId } from '../shared/inputs';
import { liveDeals } from '../shared/positions';
import { dealsIn, inScope, positionsIn, scopeRisk, scopeSchema } from '../shared/scope';
import { indicesIn, workingMarket } from '../shared/working-market';
import { currenciesEverHeld, explainPnl, warningsAt } from './pnl';
import { scopeWarnings } from './scope-warnings';

const MOST_LISTED = 200;

export const riskMethods = {
  /** The currencies that there is anything to show for, the one with the most deals first. `past` adds those with only a past P&L. */
  currencies: method(
    'book',
    scopeSchema.omit({ currency: true }).extend({ past: z.boolean().optional() }),
    (desk, { past, ...scope }) => {
      const indices = indicesIn(desk);
      const counts = new Map<string, number>();
      const earlier = past ? currenciesEverHeld(desk, scope) : [];
      const held = earlier.length > 0 ? filterPositions(liveDeals(desk), inScope(desk, scope)) : dealsIn(desk, scope);
      for (const { terms } of held.versions)
        counts.set(indices.currencyOf(terms.index), (counts.get(indices.currencyOf(terms.index)) ?? 0) + 1);
      const current = [...counts].sort((a, b) => b[1] - a[1]).map(([currency]) => currency);
      return [...new Set([...current, ...earlier])];
    },
  ),

  /** Of the deals that have a price, with their hedges. It values them on the next day too, so it is asked for apart. */
  netCarry: method('book', scopeSchema, (desk, scope) => {
    const market = workingMarket(desk);
    const { resolved } = positionsIn(desk, scope);
    const values = presentValues(resolved, market);
    return { carry: nonePriced(values) ? null : carryOf(resolved, market, values) };
  }),

  exposure: method('book', scopeSchema, (desk, scope) => {
    const market = workingMarket(desk);
    const { gross, net, unpriced, ...counts } = scopeRisk(desk, scope);
    return {
      ...counts,
      currency: scope.currency,
      totals: {
        gross: unpriced.gross ? null : totalsWithVega(gross, market),
        net: unpriced.net ? null : totalsWithVega(net, market),
      },
      warnings: graded(scopeWarnings(desk, scope)),
      ownVega: { normal: net.ownVega.normal, black: VEGA_SCALE.black * net.ownVega.black },
      ladder: ladderOf(market, scope.currency).map((node) => ({
        ...node,
        gross: valueAt(gross.byFactor, node.key),
        net: valueAt(net.byFactor, node.key),
      })),
      surfaces: vegaGridsOf(gross, net, market, scope.currency),
    };
  }),

  /** The deals behind one bucket, the largest first. */
  bucketDeals: method(
    'book',
    z.strictObject({ scope: scopeSchema, key: riskFactorKeySchema }),
    (desk, { scope, key }) => {
      const market = workingMarket(desk);
      const { versions, resolved } = positionsIn(desk, scope);
      const scale = displayScale(market, key);
      const risks = riskToQuote(withoutLatticeSteps(resolved), market, key).map((risk) => risk * scale);
      const behind = range(risks.length)
        .filter((n) => Math.abs(risks[n]) >= 0.005)
        .sort((a, b) => Math.abs(risks[b]) - Math.abs(risks[a]));
      const rows = behind
        .slice(0, MOST_LISTED)
        .map((n) => ({
          id: versions[n].id,
          counterparty: versions[n].terms.counterparty ?? '',
          summary: describeHeld(versions[n].terms, market.indices),
          risk: risks[n],
        }));
      return { rows, count: behind.length, total: sum(risks), omitted: scopeRisk(desk, scope).failures.count };
    },
  ),

  scenarios: method('book', scopeSchema, async (desk, scope) => {
    const grid = await scenarioGrid(positionsIn(desk, scope), workingMarket(desk), desk);
    return { ...grid, warnings: graded([...scopeWarnings(desk, scope), ...grid.warnings]) };
  }),

  strikeRisk: method(
    'book',
    z.strictObject({ scope: scopeSchema, days: z.int().min(0).max(366) }),
    (desk, { scope, days }) => {
      const { versions, resolved } = positionsIn(desk, scope);
      const { rows, errors } = strikeRisk(resolved, workingMarket(desk), days, 0.005);
      const size = ({ deltaJump, cashJump }: (typeof rows)[number]): number =>
        Math.abs(deltaJump) + Math.abs(cashJump) / 10;
      const largest = new Set(rows.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_LISTED));
      return {
        count: rows.length,
        failures: pricingFailures(versions, errors),
        unpriced: nonePriced(errors),
        rows: rows
          .filter((row) => largest.has(row))
          .map(({ deals, ...row }) => ({
            ...row,
            count: deals.length,
            ids: deals.slice(0, 5).map((n) => versions[n].id),
          })),
      };
    },
  ),

  explainPnl: method(
    'book',
    z.strictObject({ scope: scopeSchema, from: marketId, to: marketId, everyDeal: z.boolean().optional() }),
    (desk, { scope, from, to, everyDeal }) => {
      const report = explainPnl(desk, scope, { from, to }, everyDeal ? Infinity : MOST_LISTED);
      const warnings = pnlWarnings(report, warningsAt(desk, scope, 'from', from), warningsAt(desk, scope, 'to', to));
      return { ...report, warnings: graded(warnings) };
    },
  ),
};
