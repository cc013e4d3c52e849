/** The `in` option of P&L: one total across currencies, with its FX part. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { ranked, warning } from '../basics/warnings';
import type { Indices } from '../indices/indices';
import { conventionalPair } from '../market/fx';
import type { DayPnl } from '../portfolio/day-pnl';
import { zeroConvertedPnl } from '../portfolio/fx-pnl';
import { convertDay, WHOLE_DESK, type PeriodPnl } from '../portfolio/period-pnl';
import { listDates, summarisePeriod } from '../portfolio/period-summary';
import type { PnlResult } from './results';

type PnlTotal = NonNullable<PnlResult['total']>;

/** A missing rate throws. */
export function periodTotal(pnl: PeriodPnl, indices: Indices): PnlTotal {
  const { currency, total, missing, closingRates, warnings } = summarisePeriod(pnl, null, indices);
  if (missing.length > 0) {
    const pairs = new Set(
      missing.flatMap(({ currencies }) => currencies.map((one) => conventionalPair(one, currency))),
    );
    const dates = listDates(missing.map(({ asOf }) => asOf));
    throw new InputError(`no ${[...pairs].join(' or ')} exchange rate is stored for ${dates}`, 'fx', 'missing-fx');
  }
  const { total: whole, fx: fxPnl, ...parts } = total ?? zeroConvertedPnl();
  const summed = `The total is the sum of ${counted(pnl.days.length, 'day')}, each explained on its own, so it is split into parts differently from the figures by currency.`;
  return {
    currency,
    fx: closingRates.map(({ from, to, rate, date }) => ({ from, to, rate, date })),
    warnings: ranked([...warnings, ...(pnl.days.length > 1 ? [warning('history-note', summed)] : [])]),
    pnl: whole,
    ...parts,
    fxPnl,
    days: pnl.days.flatMap(({ from, to, currencies }) =>
      currencies.flatMap(({ closingRate, ...one }) =>
        closingRate
          ? {
              from,
              to,
              currency: one.currency,
              opening: one.opening,
              pnl: one.local.total,
              openingRate: one.openingRate?.rate ?? null,
              closingRate: closingRate.rate,
            }
          : [],
      ),
    ),
  };
}

/** Between two markets that are no desk's closes, so that no day between them counts as unmarked. */
export function oneStepTotal(day: DayPnl, currency: string, indices: Indices): PnlTotal {
  const total = periodTotal(convertDay(day, WHOLE_DESK, currency, new Map()), indices);
  return { ...total, warnings: total.warnings.filter(({ code }) => code !== 'history-gap') };
}
