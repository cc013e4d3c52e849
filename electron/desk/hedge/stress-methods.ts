/** Stress tests that users type, save and replay. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { basisPoints, counted, quoted } from '../../../core/basics/text';
import { graded, warning, type Warning } from '../../../core/basics/warnings';
import { moveBetween, termOf, type HistoricalMove } from '../../../core/history/moves';
import { replayedValues } from '../../../core/history/replay';
import { isHistorical, type Move } from '../../../core/history/revalue';
import { presentValues } from '../../../core/instruments/strip/kernel';
import { buildMarket, type Market } from '../../../core/market/market';
import { groupBy, interpolate, range, sum } from '../../../core/math/arrays';
import { scenarioValues } from '../../../core/risk/scenarios';
import { buildFault } from '../../../core/risk/stressed-market';
import { describeHeld } from '../../../core/trades/describe';
import type { StressTest } from '../../../db/stress-tests';
import { method, signature, type Desk } from '../shared/desk';
import { loadHistory, suitabilityWarnings } from '../shared/histories';
import { localeSchema } from '../shared/inputs';
import { nonePriced, positionsIn, pricingFailures, scopeSchema } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { exceptOmitted, omittedWarnings, positionWarnings } from './position-warnings';
import { movedMarket, totalChanges } from './scenario-grid';
import { readStressForm, stressFormSchema } from './stress-form';

const MOST_LISTED = 50;
const named = { name: z.string().max(1000), seen: z.int().min(0) };

function moveOf(desk: Desk, test: StressTest): Move {
  if (test.kind === 'replay') {
    const volHistory = test.volHistory === null ? undefined : desk.store.histories.read(test.volHistory);
    return moveBetween({ history: loadHistory(desk, test.history), volHistory }, test.from, test.to);
  }
  const { parallel, byTenor, volChange, volShift } = test;
  const curve = { years: byTenor.map(({ tenor }) => termOf(tenor)), shifts: byTenor.map(({ shift }) => shift) };
  return { parallel, volChange, volShift, ...(byTenor.length > 0 && { byTenor: curve }) };
}

function replayInWords({ rates, vols }: HistoricalMove): string {
  const shape =
    rates.years.length === 1
      ? 'one series moves every curve quote in parallel'
      : 'changes move every curve quote by its tenor';
  const [short, long] = [2, 10].map((term) => basisPoints(interpolate(rates.years, rates.changes, term), 3));
  return `The history’s ${shape}, at once: ${short} at 2Y and ${long} at 10Y. Vols ${vols ? 'move too' : 'are held'}.`;
}

function replayWarnings(desk: Desk, test: StressTest, move: Move, currency: string): Warning[] {
  if (test.kind !== 'replay' || !isHistorical(move)) return [];
  return [
    ...suitabilityWarnings(desk, test.history, currency),
    ...(test.volHistory === null ? [] : suitabilityWarnings(desk, test.volHistory, currency, 'vols')),
    ...(move.vols ? [] : [warning('vols-held', 'The history has no vols for these dates, so their risk is left out.')]),
  ];
}

/** Says how many vol quotes only the move has left impossible to strip. */
function bridgedWarnings(market: Market, moved: Market, indices: ReadonlySet<string>): Warning[] {
  const plain = buildMarket(moved.data, moved);
  return [...indices].flatMap((index) => {
    const faults = (within: Market): number => within.surfaceFor(index).surface.failures.length;
    const more = attempt(() => faults(plain) - faults(market));
    return typeof more === 'number' && more > 0
      ? [
          warning(
            'vol-unstripped',
            `After the move, ${counted(more, 'vol quote')} for ${index} cannot be stripped, and neighbours stand in.`,
          ),
        ]
      : [];
  });
}

export const stressMethods = {
  /** One test as it is typed: by book, with the deals that lose most and those that have no price. */
  stressTest: method(
    'book',
    z.strictObject({ scope: scopeSchema, form: stressFormSchema, locale: localeSchema }),
    (desk, { scope, form, locale }) => {
      const test = readStressForm(desk, form, locale);
      const move = moveOf(desk, test);
      const market = workingMarket(desk);
      const { versions, resolved } = positionsIn(desk, scope);
      const before = presentValues(resolved, market);
      desk.progress(0.5);
      const after = isHistorical(move)
        ? replayedValues(resolved, market, move)
        : scenarioValues(resolved, market, move);
      const changes = before.map((was, n) => {
        const now = after[n];
        if (was instanceof InputError) return was;
        return now instanceof InputError ? now : now - was;
      });
      const isPriced = (n: number): boolean => typeof changes[n] === 'number';
      const priced = range(changes.length).filter(isPriced);
      const totals = (deals: number[]): { value: number; change: number } => ({
        value: sum(deals.map((n) => Number(before[n]))),
        change: sum(deals.map((n) => Number(changes[n]))),
      });
      const names = new Map(desk.store.books.list().map(({ id, name }) => [id, name]));
      const bookOf = (n: number): string => names.get(versions[n].bookId) ?? '';
      const indices = new Set(versions.map(({ terms }) => terms.index));
      const moved = movedMarket(market, move);
      const lost = changes.some((change, n) => change instanceof InputError && change !== before[n]);
      const failures = pricingFailures(versions, changes);
      return {
        ...(nonePriced(changes) ? { value: null, change: null } : totals(priced)),
        fault: lost ? buildFault(market, moved, indices) : null,
        failures,
        stretch: isHistorical(move) ? { from: move.from, to: move.to, inWords: replayInWords(move) } : null,
        warnings: graded([
          ...omittedWarnings(failures),
          ...exceptOmitted(positionWarnings(desk, scope)),
          ...replayWarnings(desk, test, move, scope.currency),
          ...bridgedWarnings(market, moved, indices),
        ]),
        books: [...groupBy(range(changes.length), bookOf)]
          .map(([name, deals]) => {
            const counting = deals.filter(isPriced);
            const sums = counting.length > 0 ? totals(counting) : { value: null, change: null };
            return { name, ...sums, omitted: deals.length - counting.length };
          })
          .sort((a, b) => (a.change ?? 0) - (b.change ?? 0)),
        worst: priced
          .filter((n) => Number(changes[n]) <= -0.5)
          .sort((a, b) => Number(changes[a]) - Number(changes[b]))
          .slice(0, MOST_LISTED)
          .map((n) => ({
            id: versions[n].id,
            book: bookOf(n),
            summary: describeHeld(versions[n].terms, market.indices),
            change: Number(changes[n]),
          })),
      };
    },
  ),

  /** Every saved test with its total, or with why it cannot be run. */
  stressTests: method(
    'book',
    scopeSchema,
    async (desk, scope) => {
      const saved = desk.store.stressTests
        .list()
        .map((record) => ({ ...record, move: attempt(() => moveOf(desk, record.body)) }));
      const moves = saved.flatMap(({ move }) => (move instanceof InputError ? [] : [move]));
      const found =
        moves.length > 0 ? await totalChanges(desk, positionsIn(desk, scope), workingMarket(desk), moves) : undefined;
      return saved.map(({ id: name, version, body: test, move }) => {
        if (move instanceof InputError || !found)
          return {
            name,
            version,
            test,
            change: null,
            lost: 0,
            fault: move instanceof InputError ? move.message : null,
            warnings: [],
          };
        const { change, failures, fault } = found.cells[moves.indexOf(move)];
        const warnings = graded([
          ...positionWarnings(desk, scope),
          ...replayWarnings(desk, test, move, scope.currency),
        ]);
        return {
          name,
          version,
          test,
          change: fault === null ? change : null,
          lost: failures + found.unpriced.count,
          fault,
          warnings,
        };
      });
    },
  ),

  /** `seen` is the version that was opened, or 0 for a new name. */
  saveStressTest: method(
    'save',
    z.strictObject({ ...named, form: stressFormSchema, locale: localeSchema }),
    (desk, { name: typed, seen, form, locale }) => {
      const name = typed.trim();
      if (name === '' || name.length > 100) throw new InputError('give it a name of 1 to 100 characters', 'name');
      const body = readStressForm(desk, form, locale);
      moveOf(desk, body);
      return desk.store.transaction(() => {
        if (seen === 0 && desk.store.stressTests.find(name))
          throw new InputError(`there is already a test ${quoted(name)}: open it to change it`, 'name');
        return { name, version: desk.store.stressTests.save({ id: name, body, seen, ...signature(desk) }) };
      });
    },
  ),

  removeStressTest: method('save', z.strictObject(named), (desk, { name, seen }) =>
    desk.store.transaction(() => {
      const held = desk.store.stressTests.find(name.trim());
      if (!held) throw new InputError(`there is no test ${quoted(name)}`, 'name');
      desk.store.stressTests.save({ id: held.id, body: held.body, removed: true, seen, ...signature(desk) });
      return null;
    }),
  ),
};
