/** A large book revalued through its net holding of each caplet: the same totals, for less work. */
import { InputError } from '../basics/errors';
import { netted, presentValues } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { revalue, type Breakdown, type Move, type Revaluation } from './revalue';

/** Below these, netting costs about as much as it saves. */
const MIN_DEALS_TO_NET = 1000;
const MIN_MOVES_TO_NET = 10;

/** One book to revalue under some moves. */
export interface RevaluationPass {
  resolved: ResolvedTrades;
  /** Each of its deals' value today. */
  values: Revaluation['values'];
  moves: readonly Move[];
  breakdown: Breakdown;
}

/** Each group netted apart. Undefined if any of the net book has no price today. */
function netPass(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  { groups }: Breakdown,
): RevaluationPass | undefined {
  const net = netted(resolved, market, groups);
  const values = presentValues(net, market);
  if (values.some((value) => value instanceof InputError)) return undefined;
  return { resolved: net, values, moves, breakdown: groups ? { groups: net.groups } : {} };
}

/** The net book's totals, with those of its `failed` moves taken from `rerun`. */
function mergeRerun(found: Revaluation, failed: number[], rerun: Revaluation): Revaluation {
  for (const total of found.totals) {
    const rerunTotal = rerun.totals.find(({ currency }) => currency === total.currency);
    failed.forEach((move, n) => {
      total.pnl[move] = rerunTotal?.pnl[n] ?? 0;
      for (const { group, pnl } of total.groups)
        pnl[move] = rerunTotal?.groups.find((own) => own.group === group)?.pnl[n] ?? 0;
    });
  }
  return { ...found, failures: rerun.failures.map((failure) => ({ ...failure, move: failed[failure.move] })) };
}

/**
 * Yields each pass for the caller to run, on whatever threads it has, and takes back the result. The moves under which
 * the net book has no price are rerun deal by deal, to name the cause.
 */
export function* revaluationPasses(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  breakdown: Breakdown,
): Generator<RevaluationPass, Revaluation, Revaluation> {
  let known: Revaluation['values'] | undefined;
  const values = (): Revaluation['values'] => (known ??= presentValues(resolved, market));
  const priced = (): ResolvedTrades => ({
    ...resolved,
    deals: values().map((value, n) => (value instanceof InputError ? value : resolved.deals[n])),
  });
  const shouldNet =
    resolved.deals.length >= MIN_DEALS_TO_NET && moves.length >= MIN_MOVES_TO_NET && !breakdown.keep?.length;
  // A net book fails wherever a deal would, so if it has a price no deal need be valued until its value is read.
  const net = shouldNet && (netPass(resolved, market, moves, breakdown) ?? netPass(priced(), market, moves, breakdown));
  if (!net) return yield { resolved, values: values(), moves, breakdown };
  let found = yield net;
  const failed = found.failures.map(({ move }) => move);
  if (failed.length > 0)
    found = mergeRerun(
      found,
      failed,
      yield { resolved, values: values(), moves: failed.map((n) => moves[n]), breakdown },
    );
  return {
    ...found,
    get values() {
      return values();
    },
  };
}

/** On the caller's own thread. */
export function revalueBook(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  breakdown: Breakdown = {},
): Revaluation {
  const passes = revaluationPasses(resolved, market, moves, breakdown);
  let step = passes.next();
  while (!step.done) {
    const pass = step.value;
    step = passes.next(revalue(pass.resolved, market, pass.moves, pass.breakdown, pass.values));
  }
  return step.value;
}
