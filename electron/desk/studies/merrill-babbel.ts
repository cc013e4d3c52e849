import { z } from 'zod';
import { linspace } from '../../../core/api/basics';
import { capletPayoff, resetError } from '../../../core/api/studies';
import { plot, studyPage } from './page';

export const merrillBabbel = studyPage({
  name: 'Merrill and Babbel',
  source: 'Merrill and Babbel (1996): deferred caps, and caps paid at reset',
  meaning:
    'A deferred caplet is exactly 1 + τK puts on a bill that matures with its period. One paid at reset is worth 1 + τL times that, so the same puts fall short just when rates are highest, and a longer bill only moves the error about. The paper draws this for six months on 1m, and prints no figures; the strike here is ours.',
  inputs: {
    strike: ['Strike', 'percent', 0.08, z.number().min(0).max(1)],
    months: ['Period, months', 0, 6, z.number().min(1).max(24)],
    longer: ['Longer bill, months', 1, 6.5, z.number().min(1).max(60)],
    notional: ['Notional', 0, 1e6, z.number().positive().max(1e12)],
  },
  view({ strike, months, longer, notional }) {
    const bills = [months, (months + longer) / 2, longer, 2 * longer - months].filter((bill) => bill > 0);
    const name = (bill: number): string => `${Number(bill.toFixed(2))}-month bill`;
    const error = (bill: number, rate: number): number => notional * resetError(strike, months / 12, bill, rate);
    const rates = linspace(strike - 0.02, strike + 0.16, 73);
    const payoff = (rate: number): number => notional * capletPayoff(strike, months / 12, rate);
    return {
      charts: [
        {
          title: 'Payoffs at reset',
          x: ['Rate', 'percent'],
          y: ['Cash', 0],
          series: [
            { label: 'Cap paid at reset', points: plot(rates, payoff) },
            {
              label: 'Puts, or the deferred cap',
              style: 'dashed',
              points: plot(rates, (rate) => payoff(rate) - error(months, rate)),
            },
          ],
        },
        {
          title: 'Cap less puts, by bill maturity',
          x: ['Rate', 'percent'],
          y: ['Cash', 0],
          series: bills.map((bill) => ({ label: name(bill), points: plot(rates, (rate) => error(bill, rate)) })),
        },
      ],
      tables: [
        {
          title: 'The hedging error',
          columns: [['Rate', 'percent'], ['Cap pays', 0], ...bills.map((bill): [string, number] => [name(bill), 0])],
          rows: linspace(strike, strike + 0.16, 9).map((rate) => [
            rate,
            payoff(rate),
            ...bills.map((bill) => error(bill, rate)),
          ]),
        },
      ],
    };
  },
});
