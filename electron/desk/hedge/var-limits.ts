/** Limits on value at risk. They are measured apart from the others, which they would hold up. */
import { z } from 'zod';
import { inField, InputError } from '../../../core/basics/errors';
import { writeAmount, type DecimalMark } from '../../../core/basics/numbers';
import { graded, type GradedWarning, type Warning } from '../../../core/basics/warnings';
import { readAmount } from '../../../core/formats/text/numbers';
import { tailOf } from '../../../core/history/value-at-risk';
import type { Trade } from '../../../core/trades/schema';
import { Conflict } from '../../../db/conflicts';
import type { VarLimit, VarSettings } from '../../../db/limits';
import type { StoredRecord } from '../../../db/records';
import { method, signature, type Desk } from '../shared/desk';
import { localeSchema, optionalLocale, seenVersion } from '../shared/inputs';
import { inStep, measure, pnlWith } from './var-measure';
import { asTyped, changesNeeded, isSimulated, readSettings, settingsInWords, typedSettings } from './var-settings';

interface VarLimitUse {
  book: string;
  currency: string;
  limit: number;
  basis: string;
  used: number | null;
  breached: boolean;
  failures: number;
  warnings: GradedWarning[];
  /** Why there is no figure, or none to rely on; empty if there is. */
  unmeasured: string;
}

const whose = z.strictObject({ book: z.string(), currency: z.string().length(3) });
const idOf = (bookId: number, currency: string): string => `${bookId} ${currency}`;

function storedLimit(desk: Desk, name: string, currency: string): StoredRecord<VarLimit> | undefined {
  const book = desk.store.books.list().find((each) => each.name.toLowerCase() === name.trim().toLowerCase());
  return book && desk.store.varLimits.find(idOf(book.id, currency));
}

export const varLimitOn = (desk: Desk, name: string, currency: string): VarLimit | undefined =>
  storedLimit(desk, name, currency)?.body;

/** A limit that was removed is seen as version 0, like one that was never set. */
function refuseIfChanged(desk: Desk, id: string, seen: number, decimal: DecimalMark): void {
  const last = desk.store.varLimits.versionsOf(id).at(-1);
  const latest = last && !last.removed ? last.version : 0;
  if (seen === latest) return;
  if (!last) throw new Conflict([], latest);
  const { limit, settings } = last.body;
  const did = last.removed
    ? 'removed the value at risk limit'
    : `set the value at risk limit to ${writeAmount(limit, decimal)}, at ${settingsInWords(desk, settings)}`;
  throw new Conflict([{ ...last, did }], latest);
}

/** Empty if the figure rests on all the changes that its settings ask for, and on enough for its confidence. */
function shortfallInWords(changes: number, { days, confidence }: VarSettings): string {
  const needed = changesNeeded(confidence);
  if (changes < needed)
    return `This confidence needs ${needed} changes, and ${changes < days ? 'the history has' : 'the limit is set on'} ${changes}.`;
  return changes < days ? `The limit is set on ${days} changes, and the history has ${changes}.` : '';
}

const unsuitableInWords = (warnings: Warning[]): string =>
  warnings.find(({ code }) => code === 'history-mismatch')?.text ?? '';

async function useOf(desk: Desk, { bookId, currency, limit, settings }: VarLimit): Promise<VarLimitUse> {
  const book = desk.store.books.list().find(({ id }) => id === bookId)?.name ?? '';
  const terms = { book, currency, limit, basis: settingsInWords(desk, settings) };
  try {
    const { tail, failures, warnings, unbuilt, moves } = await measure(desk, { deal: null, book, currency }, settings);
    return {
      ...terms,
      used: tail.var,
      breached: tail.var > limit,
      failures: failures.count,
      warnings: graded(warnings),
      unmeasured: unbuilt || shortfallInWords(moves.length, settings) || unsuitableInWords(warnings),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...terms, used: null, breached: false, failures: 0, warnings: [], unmeasured: error.message };
  }
}

/** A book's limit as it stands, and its use as these sets of trades are added one after another, by the limit's own settings. */
export async function varLimitWith(
  desk: Desk,
  book: string,
  currency: string,
  additions: Trade[][],
): Promise<{ now: VarLimitUse; after: number[] } | null> {
  const stored = varLimitOn(desk, book, currency);
  if (!stored) return null;
  const now = await useOf(desk, stored);
  const after: number[] = [];
  if (now.used === null) return { now, after };
  const held = await measure(desk, { deal: null, book: now.book, currency }, stored.settings);
  let { pnl } = held;
  for (const [n, trades] of additions.entries()) {
    pnl = await pnlWith(inStep(desk, n, additions.length), { ...held, pnl }, trades);
    after.push(tailOf(pnl, stored.settings.confidence).var);
  }
  return { now, after };
}

/** Set if these trades would take the book past its limit, or further past. */
export async function varLimitPassedBy(
  desk: Desk,
  book: string,
  currency: string,
  trades: Trade[],
): Promise<{ book: string; limit: number; used: number } | null> {
  const found = await varLimitWith(desk, book, currency, [trades]);
  if (!found || found.now.used === null) return null;
  const { now, after } = found;
  return after[0] > Math.max(now.limit, found.now.used) ? { book: now.book, limit: now.limit, used: after[0] } : null;
}

export const varLimitMethods = {
  /** So that a desk with none starts no worker for them. */
  hasVarLimits: method('save', z.null(), (desk) => desk.store.varLimits.list().length > 0),

  varLimits: method('replay', z.null(), async (desk) => {
    const stored = desk.store.varLimits.list();
    const uses: VarLimitUse[] = [];
    for (const { body } of stored) uses.push(await useOf(inStep(desk, uses.length, stored.length), body));
    return uses;
  }),

  storedVarLimit: method('save', whose.extend({ locale: optionalLocale }), (desk, { book, currency, locale }) => {
    const stored = storedLimit(desk, book, currency);
    if (!stored) return null;
    const { version, body } = stored;
    return { limit: body.limit, typed: asTyped(body.settings, locale?.decimal ?? '.'), version };
  }),

  /** A blank removes it. Returns the version that then stands. */
  setVarLimit: method(
    'save',
    whose.extend({ limit: z.string().max(60), settings: typedSettings, locale: localeSchema, seen: seenVersion }),
    (desk, { book, currency, seen, ...typed }) =>
      desk.store.transaction(() => {
        const bookId = desk.store.books.existing(book).id;
        const change = { id: idOf(bookId, currency), ...signature(desk) };
        if (seen !== undefined) refuseIfChanged(desk, change.id, seen, typed.locale.decimal);
        if (typed.limit.trim() === '') {
          const body = varLimitOn(desk, book, currency);
          if (!body) throw new InputError('type an amount, such as 500k', 'limit');
          desk.store.varLimits.save({ ...change, body, removed: true });
          return 0;
        }
        const limit = inField('limit', () => readAmount(typed.limit, typed.locale.decimal));
        if (!(limit > 0)) throw new InputError('must be above 0', 'limit');
        const settings = readSettings(typed.settings, typed.locale.decimal);
        if (isSimulated(settings)) throw new InputError('A limit cannot be measured on simulated rates.');
        return desk.store.varLimits.save({ ...change, body: { bookId, currency, limit, settings } });
      }),
  ),
};
