import { expect, test } from 'vitest';
import { CARVERHILL, HUBBES } from '../../../core/studies/printed';
import { writersLedger } from '../../../core/studies/replication';
import { writersGain } from '../../../core/studies/swap-hedge';

test.each(['cap', 'floor'] as const)(
  'the writer of a replicated %s is left with nothing in either state',
  (product) => {
    const states = writersLedger({ ...HUBBES.inputs, product });
    expect(states.map((entries) => entries[3])).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
    expect(states[0][0]).toBeGreaterThan(0);
  },
);

test('a caplet hedged with one swap has no delta, and its writer is short gamma', () => {
  const rate = CARVERHILL.inputs.strike;
  const gainAt = writersGain({ ...CARVERHILL.inputs, rate });
  const up = gainAt(rate + 1e-5);
  const down = gainAt(rate - 1e-5);
  expect(Math.abs((up.hedged - down.hedged) / (up.unhedged - down.unhedged))).toBeLessThan(1e-5);
  expect(Math.max(up.hedged, down.hedged)).toBeLessThan(0);
});
