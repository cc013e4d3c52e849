import { attempt, InputError, linspace } from '../../../core/api/basics';
import { CARVERHILL, swapHedge, swapHedgeSchema, writersGain } from '../../../core/api/studies';
import { principalComponents, zeroCurves } from '../../../core/api/value-at-risk';
import { plot, studyPage, type StudyChart } from './page';

const paper = CARVERHILL.inputs;
const ranges = swapHedgeSchema.shape;

export const carverhill = studyPage({
  name: 'Carverhill',
  source: 'Carverhill (1990): one factor, and a hedge in a single swap',
  meaning:
    'One factor explains most of what a curve does, so one swap can hedge a caplet of any maturity. The ratio moves with rates: a writer who sets it once loses on a large move either way, and that is gamma. The other components are what a single swap cannot hedge at all.',
  usesHistory: true,
  inputs: {
    vol: ['Vol', 'bp', paper.vol, ranges.vol],
    strike: ['Strike', 'percent', paper.strike, ranges.strike],
    expiry: ['Expiry, years', 2, paper.expiry, ranges.expiry],
    accrual: ['Accrual, years', 2, paper.accrual, ranges.accrual],
    swapRate: ['Swap’s rate', 'percent', paper.swapRate, ranges.swapRate],
    swapYears: ['Swap’s years', 0, paper.swapYears, ranges.swapYears],
  },
  view(inputs, asPrinted, history) {
    const at = (rate: number): ReturnType<typeof swapHedge> => swapHedge({ ...inputs, rate });
    const gainAt = writersGain({ ...inputs, rate: inputs.strike });
    const levels = linspace(inputs.strike - 0.03, inputs.strike + 0.03, 61);
    const x: StudyChart['x'] = ['Rate', 'percent'];
    const factors = attempt(() => {
      const curves = zeroCurves(history());
      return principalComponents(curves)
        .slice(0, 3)
        .map(({ share, vols }, n) => ({
          label: `${n + 1}: ${(share * 100).toFixed(1)}%`,
          points: curves.years.map((years, k): [number, number] => [years, vols[k]]),
        }));
    });
    return {
      charts: [
        {
          title:
            factors instanceof InputError
              ? `No components: ${factors.message}`
              : 'Principal components, with their shares of variance',
          x: ['Maturity, years', 0],
          y: ['Zero rate’s vol', 'bp'],
          series: factors instanceof InputError ? [] : factors,
        },
        {
          title: 'Swaps that move as the caplet does',
          x,
          y: ['Hedge ratio', 3],
          series: [{ label: 'Ratio', points: plot(levels, (rate) => at(rate).hedgeRatio) }],
        },
        {
          title: 'The writer’s gain, hedged once at the strike',
          x,
          y: ['Of notional', 'bp'],
          series: [
            { label: 'Hedged', points: plot(levels, (rate) => gainAt(rate).hedged) },
            { label: 'Unhedged', style: 'dashed', points: plot(levels, (rate) => gainAt(rate).unhedged) },
          ],
        },
      ],
      tables: [
        {
          title: 'Table 9.1',
          columns: [
            ['Rate', 'percent'],
            ['Caplet', 6],
            ['Swap', 6],
            ['Hedge ratio', 6],
          ],
          rows: CARVERHILL.table.map(([listed, ...printed]) => {
            const rate = listed + inputs.strike - paper.strike;
            const { value, swapValue, hedgeRatio } = at(rate);
            return [
              rate,
              ...[value, swapValue, hedgeRatio].map((ours, n): [number, number | undefined] => [
                ours,
                asPrinted ? printed[n] : undefined,
              ]),
            ];
          }),
        },
      ],
    };
  },
});
