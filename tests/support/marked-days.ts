import { businessDaysAfter } from '../../core/dates/calendar';
import { toIso } from '../../core/dates/day';
import { shiftedCurve } from '../../core/market/curve-kind';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { changeMarket } from './set-market';

/** Moves every curve by so many basis points, and the market to another date if one is given. */
export function moveCurves(desk, bp, date = undefined) {
  const { asOf } = workingMarket(desk);
  changeMarket(desk, (data) => ({
    ...data,
    asOf: date ?? data.asOf,
    curves: data.curves.map((curve) => shiftedCurve(curve, asOf, () => bp / 1e4)),
  }));
}

export function goToNextDay({ desk, goTo }, bp) {
  const { asOf, indices } = workingMarket(desk);
  const next = toIso(businessDaysAfter(indices.get('EUR-ESTR').calendar, asOf, 1));
  goTo(next);
  moveCurves(desk, bp, next);
}

/** Marks a day, and then one more for each move in basis points. */
export async function markDays(made, moves, meanwhile = async () => {}) {
  changeMarket(made.desk, (data) => data);
  await made.call('mark');
  for (const [n, bp] of moves.entries()) {
    goToNextDay(made, bp);
    await meanwhile(n);
    await made.call('mark');
  }
}
