import { z } from 'zod';
import { linspace, percent, rateSchema, vasicekFields } from '../../../core/api/basics';
import { averageRate, capletPayoff, LONGSTAFF, simpleCap } from '../../../core/api/studies';
import { plot, studyPage, type StudyChart, type StudyTable } from './page';

const { inputs: paper, rates, strikes } = LONGSTAFF;

export const longstaff = studyPage({
  name: 'Longstaff',
  source: 'Longstaff (1995): caps on the average rate',
  meaning:
    'A borrower who cares about the year’s average cost need not insure every payment, and the cap on the average is always the cheaper. Mean reversion makes a long caplet odd: it can be worth less than its payoff today, and can fall as rates rise. Exhibit 9 is a 1 bp difference, so it is up to 0.001 from our exact delta.',
  inputs: {
    alpha: ['α', 2, paper.alpha, vasicekFields.alpha],
    beta: ['β', 2, paper.beta, vasicekFields.beta],
    sigma: ['σ', 'percent', paper.sigma, vasicekFields.sigma],
    years: ['Years', 1, paper.years, z.number().positive().max(30)],
    payments: ['Payments', 0, paper.payments, z.int().min(1).max(1000)],
    strike: ['Strike for the charts', 'percent', 0.07, rateSchema],
  },
  view(inputs, asPrinted) {
    const found = rates.map((rate) => strikes.map((strike) => averageRate({ ...inputs, rate, strike })));
    const grid = (title: string, output: (cell: (typeof found)[0][0]) => number, printed?: number[][]): StudyTable => ({
      title,
      columns: [['r \\ K', 0], ...strikes.map((strike): [string, number] => [percent(strike), 5])],
      rows: rates.map((rate, n) => [
        percent(rate),
        ...found[n].map((cell, k): [number, number | undefined] => [
          output(cell),
          asPrinted ? printed?.[n][k] : undefined,
        ]),
      ]),
    });
    const levels = linspace(inputs.strike - 0.07, inputs.strike + 0.08, 61);
    const byExpiry = (output: 'value' | 'delta', expiries: number[]): StudyChart['series'] =>
      expiries.map((years) => ({
        label: `${years}Y`,
        points: plot(levels, (rate) => simpleCap({ ...inputs, rate }, inputs.strike, years)[output]),
      }));
    const x: StudyChart['x'] = ['Short rate', 'percent'];
    return {
      charts: [
        {
          title: 'A caplet’s value, by expiry',
          x,
          y: ['Value', 'percent'],
          series: [
            ...byExpiry('value', [0.25, 1, 2, 5]),
            {
              label: 'Intrinsic',
              style: 'dashed',
              points: plot(levels, (rate) => capletPayoff(inputs.strike, 1, rate)),
            },
          ],
        },
        { title: 'Its delta', x, y: ['Delta', 2], series: byExpiry('delta', [0.25, 1, 2, 5]) },
        { title: 'Its delta at long expiries', x, y: ['Delta', 4], series: byExpiry('delta', [4, 5, 7, 10]) },
      ],
      tables: [
        grid('Full cap (exhibit 5)', ({ fullCap }) => fullCap, LONGSTAFF.fullCap),
        grid('Average-rate cap (6)', ({ averageCap }) => averageCap, LONGSTAFF.averageCap),
        grid('Their ratio (8)', ({ fullCap, averageCap }) => averageCap / fullCap, LONGSTAFF.ratio),
        grid('Full cap’s delta (9)', ({ fullCapDelta }) => fullCapDelta, LONGSTAFF.fullCapDelta),
        grid('Average cap’s delta', ({ averageCapDelta }) => averageCapDelta),
      ],
    };
  },
});
