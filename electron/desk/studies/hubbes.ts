import { z } from 'zod';
import { linspace } from '../../../core/api/basics';
import {
  HUBBES,
  latticePrice,
  replicatingFutures,
  replication,
  stateAt,
  writersLedger,
  type Replication,
} from '../../../core/api/studies';
import { plot, studyPage, type StudyChart, type StudyTable, type TreeNode } from './page';

const level = z.number().positive().max(1);
const paper = HUBBES.inputs;

function ledger(inputs: Replication): StudyTable {
  const states = writersLedger(inputs);
  return {
    title: `The ${inputs.product} writer’s ledger, per 100`,
    columns: [
      ['', 0],
      ['Rate up', 4],
      ['Rate down', 4],
    ],
    rows: ['Premium, with interest', 'Gain on contracts', 'Paid to the buyer', 'Left over'].map((line, n) => [
      line,
      states[0][n],
      states[1][n],
    ]),
  };
}

export const hubbes = studyPage({
  name: 'Hubbes',
  source: 'Hubbes (1987): caps and floors from the writer’s hedge',
  meaning:
    'An option is worth what its hedge costs, whatever the odds of a rise. Contracts and a deposit pay exactly what the writer owes in both states, and many such steps give Black’s price. His rule of thumb for futures over-hedges a contract quoted as 100 less the rate, so the desk sizes real hedges by basis-point value.',
  inputs: {
    rate: ['Rate', 'percent', paper.rate, level],
    up: ['Up to', 'percent', paper.up, level],
    down: ['Down to', 'percent', paper.down, level],
    strike: ['Strike', 'percent', paper.strike, level],
    depositRate: ['Deposit rate', 'percent', paper.depositRate, z.number().min(-0.5).max(1)],
    vol: ['Vol for the charts', 'percent', 0.2, z.number().min(0).max(3)],
  },
  view(inputs, asPrinted) {
    const floor: Replication = { ...inputs, product: 'floor' };
    const cap: Replication = { ...inputs, product: 'cap' };
    const ofFloor = replication(floor);
    const ofCap = replication(cap);
    const node = (rate: number): TreeNode => ({
      rate,
      contract: stateAt(floor, rate).contract,
      option: stateAt(floor, rate).payoff,
    });
    const against = (key: 'strike' | 'vol' | 'years', x: StudyChart['x'], xs: number[]): StudyChart => ({
      title: `Value against ${x[0].toLowerCase()}`,
      x,
      y: ['Per 100', 2],
      series: [1, -1].map((omega) => ({
        label: omega > 0 ? 'Caplet' : 'Floorlet',
        ...(omega < 0 ? { style: 'dashed' as const } : {}),
        points: plot(xs, (at) => latticePrice(omega, { ...inputs, years: 1, [key]: at })),
      })),
    });
    return {
      tree: { now: { ...node(inputs.rate), option: ofFloor.price }, up: node(inputs.up), down: node(inputs.down) },
      charts: [
        against('strike', ['Strike', 'percent'], linspace(inputs.rate / 2, inputs.rate * 1.5, 41)),
        against('vol', ['Vol', 'percent'], linspace(0, 0.6, 31)),
        against('years', ['Maturity, years', 0], linspace(0, 10, 41)),
      ],
      tables: [
        {
          title: 'Price and hedge',
          columns: [
            ['', 0],
            ['Floor', 3],
            ['Cap', 3],
          ],
          rows: [
            ['Price per 100', [ofFloor.price, asPrinted ? HUBBES.price : undefined], ofCap.price],
            ['Contracts held', [ofFloor.hedgeRatio, asPrinted ? HUBBES.hedgeRatio : undefined], ofCap.hedgeRatio],
            ['Futures, by his rule', ofFloor.futuresRatio, ofCap.futuresRatio],
            ['Futures that replicate', replicatingFutures(floor), replicatingFutures(cap)],
          ],
        },
        ledger(floor),
        ledger(cap),
      ],
    };
  },
});
