/** Stress tests that users type, save and replay. */
import { z } from 'zod';
import { attempt, graded, InputError, quoted, type Warning } from '../../../core/api/basics';
import { isHistorical, type Move } from '../../../core/api/revaluation';
import {
  combinedChanges,
  combinedStress,
  combinedWarnings,
  heldFxWarnings,
  heldVolsWarnings,
  runStressTest,
  stressMove,
  stressReport,
  totalChanges,
  warningsOfParts,
  type StressTest,
} from '../../../core/api/risk';
import { method, signature, type Desk } from '../shared/desk';
import { loadHistory, suitabilityWarnings } from '../shared/histories';
import { localeSchema } from '../shared/inputs';
import { positionsIn, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { currencyScopeSchema, inEachCurrency } from './currency-scope';
import { scopeWarnings } from './scope-warnings';
import { readStressForm, stressFormSchema } from './stress-form';

const nameAndVersion = { name: z.string().max(1000), seen: z.int().min(0) };

const moveOf = (desk: Desk, test: StressTest): Move =>
  stressMove(test, (id, of) => (of === 'rates' ? loadHistory(desk, id) : desk.store.histories.read(id)));

function replayWarnings(desk: Desk, test: StressTest, move: Move, currency: string): Warning[] {
  if (test.kind !== 'replay' || !isHistorical(move)) return [];
  return [
    ...suitabilityWarnings(desk, test.history, currency),
    ...(test.volHistory === null ? [] : suitabilityWarnings(desk, test.volHistory, currency, 'vols')),
    ...heldVolsWarnings(move),
  ];
}

const inputWarnings = (desk: Desk, scope: Scope, test: StressTest, move: Move): Warning[] => [
  ...scopeWarnings(desk, scope),
  ...replayWarnings(desk, test, move, scope.currency),
];

export const stressMethods = {
  /** One test as it is typed: by book, with the deals that lose most and those that have no price. */
  stressTest: method(
    'book',
    z.strictObject({ scope: currencyScopeSchema, form: stressFormSchema, locale: localeSchema }),
    async (desk, { scope, form, locale }) => {
      const test = readStressForm(desk, form, locale);
      const move = moveOf(desk, test);
      const market = workingMarket(desk);
      const { parts, fxWarnings } = await inEachCurrency(desk, scope, (step, own) => {
        const positions = positionsIn(step, own);
        const result = runStressTest(positions, market, move, inputWarnings(step, own, test, move), step.progress);
        return stressReport(result, positions.versions, move, market.indices);
      });
      const warnings = [...warningsOfParts(parts), ...fxWarnings, ...heldFxWarnings(parts, scope.currency)];
      return { ...combinedStress(parts), warnings: graded(warnings) };
    },
  ),

  /** Every saved test with its total, or with why it cannot be run. */
  stressTests: method('book', currencyScopeSchema, async (desk, scope) => {
    const saved = desk.store.stressTests
      .list()
      .map((record) => ({ ...record, move: attempt(() => moveOf(desk, record.body)) }));
    const moves = saved.flatMap(({ move }) => (move instanceof InputError ? [] : [move]));
    const run =
      moves.length > 0
        ? await inEachCurrency(desk, scope, (step, own) =>
            totalChanges(positionsIn(step, own), workingMarket(step), moves, step),
          )
        : undefined;
    const totals = run && combinedChanges(run.parts);
    return saved.map(({ id: name, version, body: test, move }) => {
      if (move instanceof InputError || !run || !totals)
        return {
          name,
          version,
          test,
          change: null,
          lost: 0,
          error: move instanceof InputError ? move.message : null,
          warnings: [],
        };
      const { change, failures, error } = totals.cells[moves.indexOf(move)];
      const byCurrency = run.parts.map(({ currency }) => ({
        currency,
        warnings: inputWarnings(desk, { ...scope, currency }, test, move),
      }));
      const warnings = graded([...combinedWarnings(byCurrency), ...run.fxWarnings]);
      return {
        name,
        version,
        test,
        change: error === null ? change : null,
        lost: failures + totals.unpriced.count,
        error,
        warnings,
      };
    });
  }),

  /** `seen` is the version that was opened, or 0 for a new name. */
  saveStressTest: method(
    'save',
    z.strictObject({ ...nameAndVersion, form: stressFormSchema, locale: localeSchema }),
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

  removeStressTest: method('save', z.strictObject(nameAndVersion), (desk, { name, seen }) =>
    desk.store.transaction(() => {
      const stored = desk.store.stressTests.find(name.trim());
      if (!stored) throw new InputError(`there is no test ${quoted(name)}`, 'name');
      desk.store.stressTests.save({ id: stored.id, body: stored.body, removed: true, seen, ...signature(desk) });
      return null;
    }),
  ),
};
