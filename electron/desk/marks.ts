import { fromIso } from '../../core/dates/day';
import { InputError } from '../../core/errors';
import { currencyOf } from '../../core/market/indices';
import { counted } from '../../core/words';
import { inTransaction } from '../../db/connection';
import { addVersions, type NewVersion } from '../../db/deals';
import { saveSnapshot } from '../../db/markets';
import { insertMark, type MarkedDeal } from '../../db/marks';
import { signature, today, type Desk } from './desk';
import { endOf, standing, valuesOf } from './positions';
import { workingMarket } from './working-market';

export interface Marked {
  message: string;
  asOf: string;
  marked: number;
  lacking: number;
  matured: number;
}

/** Stores each deal's value with the market in use, and records those whose last payment has passed as matured. */
export const markDeals = (desk: Desk): Marked =>
  inTransaction(desk.db, () => {
    const market = workingMarket(desk);
    const { asOf } = market.data;
    const positions = standing(desk);
    const values = valuesOf(desk, positions, market);
    const signed = signature(desk);
    const passed = Math.min(market.asOf, fromIso(today(desk)));
    const marked: MarkedDeal[] = [];
    const matured: NewVersion[] = [];
    positions.versions.forEach((held, n) => {
      const { lastPay, unwound } = endOf(positions, n);
      if (lastPay <= passed && held.action === 'matured') return;
      const matures = lastPay <= passed && !unwound;
      if (matures)
        matured.push({
          ...held,
          ...signed,
          version: held.version + 1,
          action: 'matured',
          reason: `Found at the mark of ${asOf}`,
        });
      const value = values[n];
      marked.push({
        ...held,
        currency: currencyOf(held.terms.index),
        value: value instanceof InputError ? value.message : value,
      });
    });
    insertMark(desk.db, saveSnapshot(desk.db, market.data, 'End-of-day mark', signed.at, true), signed, marked);
    if (matured.length > 0) addVersions(desk.db, matured);
    const lacking = marked.filter(({ value }) => typeof value === 'string');
    const remarks = [
      lacking.length > 0
        ? ` The totals lack ${lacking.length} that cannot be priced, such as ${lacking[0].id}: ${lacking[0].value}.`
        : '',
      matured.length > 0 ? ` ${matured.length} matured.` : '',
      market.data.curves.some(({ illustrative }) => illustrative) ? ' That market holds illustrative data.' : '',
    ];
    return {
      message: `Marked ${counted(marked.length, 'deal')} on the market of ${asOf}.${remarks.join('')}`,
      asOf,
      marked: marked.length,
      lacking: lacking.length,
      matured: matured.length,
    };
  });
