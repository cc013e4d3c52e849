/** The currency in which this person sees totals. */
import { currencySchema } from '../../../core/api/market';
import { cached, type Desk } from './desk';
import { liveDeals } from './positions';
import { indicesIn } from './working-market';

export { currencySchema };

const KEY = 'reporting currency';

/** The currencies of the desk's deals, that of the most deals first. */
export const dealCurrencies = (desk: Desk): string[] =>
  cached(desk, 'deal currencies', ['deals', 'market'], () => {
    const indices = indicesIn(desk);
    const counts = new Map<string, number>();
    for (const { terms } of liveDeals(desk).versions) {
      const currency = indices.currencyOf(terms.index);
      counts.set(currency, (counts.get(currency) ?? 0) + 1);
    }
    return [...counts]
      .sort(([a, first], [b, second]) => second - first || a.localeCompare(b))
      .map(([currency]) => currency);
  });

/** Until one is chosen, that of the most deals. */
export const reportingCurrency = (desk: Desk): string =>
  currencySchema.safeParse(desk.store.settings.read(KEY)).data ?? dealCurrencies(desk).at(0) ?? 'USD';

/** It changes the market's stamp, on which every screen asks again. */
export const chooseReportingCurrency = (desk: Desk, currency: string): void =>
  desk.store.transaction(() => desk.store.settings.writeForPricing(KEY, currency));
