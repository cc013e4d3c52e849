import { z } from 'zod';
import { graded } from '../../../core/api/basics';
import { tradeSchema } from '../../../core/api/trades';
import { proFormaVar, readVarSettings, varFigures, varReport } from '../../../core/api/value-at-risk';
import { method } from '../shared/desk';
import { optionalLocale } from '../shared/inputs';
import { dealsIn, scopeSchema } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { currencyScopeSchema } from './currency-scope';
import { backtestScope } from './var-backtest';
import { checkVarLimits } from './var-limits';
import { scopeVar } from './var-measure';
import { describeSettings, varFormSchema } from './var-settings';

/** A new `attempt` retries a request that was cancelled. */
const varRequest = z.strictObject({
  scope: scopeSchema,
  settings: varFormSchema,
  locale: optionalLocale,
  attempt: z.int().optional(),
});

export const varMethods = {
  valueAtRisk: method(
    'replay',
    varRequest.extend({ scope: currencyScopeSchema }),
    async (desk, { scope, settings: typed, locale }) => {
      const settings = readVarSettings(typed, locale?.decimal);
      const market = workingMarket(desk);
      const positions = desk.store.inSnapshot(() => {
        if (scope.book !== null) desk.store.books.prefetch([scope.book]);
        return dealsIn(desk, scope, market);
      });
      const measured = await scopeVar(desk, scope, settings);
      return varReport(positions, market, measured, settings, desk);
    },
  ),

  /** `book` is where the trades would go. */
  hedgedValueAtRisk: method(
    'replay',
    varRequest.extend({ trades: z.array(tradeSchema).min(1).max(500), book: z.string().max(100) }),
    async (desk, { scope, settings: typed, trades, book, locale }) => {
      const settings = readVarSettings(typed, locale?.decimal);
      const base = await scopeVar(desk, scope, settings);
      const [after] = await proFormaVar(base, [trades], workingMarket(desk), settings.confidence, desk);
      return {
        before: varFigures(base.tail),
        after: varFigures(after),
        ...(await checkVarLimits(desk, book, scope.currency, trades)),
        basis: describeSettings(desk, settings),
        omitted: base.failures.count,
        changes: base.pnl.length,
        daysAsked: settings.days,
        scenarioError: base.scenarioError,
        warnings: graded(base.warnings),
      };
    },
  ),

  varBacktest: method('replay', varRequest, (desk, { scope, settings, locale }) =>
    backtestScope(desk, scope, readVarSettings(settings, locale?.decimal)),
  ),
};
