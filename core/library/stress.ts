/** A portfolio's change in value under one move, as a stress test on the Hedge screen gives it. */
import { attempt, inField, InputError } from '../basics/errors';
import { writeNumber } from '../basics/numbers';
import { ranked, type Warning } from '../basics/warnings';
import { check } from '../checks/check';
import { dateSchema } from '../checks/fields';
import { moveBetween, type Histories } from '../history/moves';
import type { Move } from '../history/revalue';
import type { Indices } from '../indices/indices';
import { historyMismatchWarnings, profileHistory } from '../portfolio/history-suitability';
import { aggregateWarnings, exceptOmitted } from '../portfolio/position-warnings';
import { resolvePositions } from '../portfolio/positions';
import { heldVolsWarnings, runStressTest } from '../portfolio/stress-result';
import { readReplayDates, readShiftStress, shiftScenario } from '../portfolio/stress-test';
import { groupByCurrency, ignoreProgress, omissionsOf } from './currency-groups';
import type { StressOptions } from './inputs';
import type { Portfolio } from './portfolio';
import type { StressResult } from './results';

interface StressPlan {
  move: Move;
  /** The move as it was read, for the result. */
  echo: StressResult['move'];
  /** Those of the move's history, for deals in one currency. */
  warningsFor(currency: string, indices: Indices): Warning[];
}

function planReplay(histories: Histories, options: StressOptions): StressPlan {
  const isoDate = (name: 'from' | 'to'): string =>
    inField(name, () => check(dateSchema.optional(), options[name])) ?? '';
  // An ISO date reads the same in either order.
  const dates = readReplayDates({ from: isoDate('from'), to: isoDate('to') }, histories.history, 'dmy');
  const move = moveBetween(histories, dates.from, dates.to);
  const used = [
    { history: histories.history, usedAs: 'rates' },
    { history: histories.volHistory, usedAs: 'vols' },
  ] as const;
  return {
    move,
    echo: { from: move.from, to: move.to },
    warningsFor: (currency, indices) => [
      ...used.flatMap(({ history, usedAs }) =>
        history ? historyMismatchWarnings(profileHistory(undefined, history.series, indices), currency, usedAs) : [],
      ),
      ...heldVolsWarnings(move),
    ],
  };
}

function readPlan(options: StressOptions): StressPlan {
  const { history, volHistory, volModel } = options;
  const misplaced = history
    ? (['parallel', 'byTenor', 'vols'] as const)
    : (['volHistory', 'volModel', 'from', 'to'] as const);
  const conflicting = misplaced.find((name) => options[name] !== undefined);
  if (conflicting)
    throw new InputError(
      history ? 'cannot be added to the replay of a history' : 'is for a replay, which needs a history',
      conflicting,
    );
  if (history) return planReplay({ history, volHistory, volModel }, options);
  const { parallel = '', byTenor = '', vols = '' } = options;
  const test = readShiftStress(
    { parallel: typeof parallel === 'number' ? `${writeNumber(parallel, '.')}bp` : parallel, byTenor, vols },
    '.',
  );
  const echo = { parallel: test.parallel, byTenor: test.byTenor, volChange: test.volChange, volShift: test.volShift };
  return { move: shiftScenario(test), echo, warningsFor: () => [] };
}

/** Reads the options as the Hedge screen reads its fields. `nameOf` gives what an error calls an option, such as its flag. */
export function planStress(options: StressOptions, nameOf: (option: string) => string): StressPlan {
  const plan = attempt(() => readPlan(options));
  if (!(plan instanceof InputError)) return plan;
  throw plan.field === undefined
    ? plan
    : new InputError(`${nameOf(plan.field)}: ${plan.message}`, plan.field, plan.code);
}

/** `failedPositions` is the index in the portfolio of each trade that the result lacks. */
export function portfolioStress(
  portfolio: Portfolio,
  plan: StressPlan,
): { result: StressResult; failedPositions: number[] } {
  const { ids, market } = portfolio;
  const { groups, errors } = groupByCurrency(portfolio);
  const totals: StressResult['totals'] = [];
  const rows: (StressResult['trades'][number] | undefined)[] = ids.map(() => undefined);
  const warnings: Warning[] = [];
  for (const [currency, deals] of groups) {
    const positions = resolvePositions(deals, market.indices);
    const inputWarnings = [
      ...aggregateWarnings([positions], market, ignoreProgress),
      ...plan.warningsFor(currency, market.indices),
    ];
    const run = runStressTest(positions, market, plan.move, inputWarnings, ignoreProgress);
    deals.forEach(({ position }, n) => {
      const change = run.changes[n];
      if (change instanceof InputError) errors[position] = change;
      else rows[position] = { id: ids[position], currency, pv: Number(run.values[n]), change };
    });
    if (run.value !== null && run.change !== null) totals.push({ currency, pv: run.value, change: run.change });
    warnings.push(...exceptOmitted(run.warnings));
  }
  const { lacking, failedPositions, warnings: omitted } = omissionsOf(portfolio, errors);
  const trades = rows.filter((row) => row !== undefined);
  return {
    result: { totals, trades, move: plan.echo, warnings: ranked([...omitted, ...warnings]), lacking },
    failedPositions,
  };
}
