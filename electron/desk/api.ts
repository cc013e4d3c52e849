/** The desk's whole API. IPC, HTTP and the renderer's types all derive from this table. It is internal, and may change. */
import { z } from 'zod';
import { InputError } from '../../core/basics/errors';
import { quoted } from '../../core/basics/text';
import { check } from '../../core/checks/check';
import { readOptionsSchema } from '../../core/formats/table/reading';
import { confirmationMethods } from './blotter/confirmation-methods';
import { correctionMethods } from './blotter/correction-methods';
import { dealMethods } from './blotter/deal-methods';
import { closingMethods } from './blotter/mark-methods';
import { novationMethods } from './blotter/novation-methods';
import { quoteMethods } from './blotter/quote-methods';
import { unwindMethods } from './blotter/unwind-methods';
import { firmMethods } from './exports/firm';
import { documentMethods } from './exports/methods';
import { tableMethods } from './exports/table-file';
import { backupMethods } from './frame/backup-methods';
import { commandLineMethods } from './frame/command-line-methods';
import { idempotencyMethods, runOnce } from './frame/idempotency';
import { sessionMethods } from './frame/session-methods';
import { sharingMethods } from './frame/sharing-methods';
import { unreadableMethods } from './frame/unreadable-methods';
import { limitMethods } from './hedge/limit-methods';
import { hedgeMethods } from './hedge/proposal-methods';
import { riskMethods } from './hedge/risk-methods';
import { stressMethods } from './hedge/stress-methods';
import { ticketHedgeMethods } from './hedge/ticket-hedge';
import { varLimitMethods } from './hedge/var-limits';
import { varMethods } from './hedge/var-methods';
import { impliedMethods } from './implied/methods';
import { addLink } from './import/links';
import { importMethods } from './import/methods';
import { bidMethods } from './loans/bid-methods';
import { coverMethods } from './loans/dscr-methods';
import { loanHedgeMethods } from './loans/loan-hedge-methods';
import { loanMethods } from './loans/loan-methods';
import { servicingMethods } from './loans/servicing-methods';
import { marketMethods } from './market/methods';
import { publishedMethods } from './market/published-methods';
import { fetchSteps, publicMethods } from './public/methods';
import { method, type Desk, type Lane, type Method } from './shared/desk';
import { describeFailure, type Reply } from './shared/failure';
import { studyMethods } from './studies/methods';
import { bookingMethods } from './ticket/booking-methods';
import { ticketMethods } from './ticket/methods';
import { modelMethods } from './ticket/model-methods';
import { packageMethods } from './ticket/package-methods';
import { restructureMethods } from './ticket/restructure-methods';

const API = {
  ...sessionMethods,
  ...ticketMethods,
  ...quoteMethods,
  ...bookingMethods,
  ...packageMethods,
  ...unwindMethods,
  ...restructureMethods,
  ...novationMethods,
  ...marketMethods,
  ...importMethods,
  ...publicMethods,
  ...impliedMethods,
  ...dealMethods,
  ...correctionMethods,
  ...confirmationMethods,
  ...closingMethods,
  ...documentMethods,
  ...firmMethods,
  ...bidMethods,
  ...tableMethods,
  ...backupMethods,
  ...sharingMethods,
  ...idempotencyMethods,
  ...publishedMethods,
  ...modelMethods,
  ...studyMethods,
  ...riskMethods,
  ...stressMethods,
  ...hedgeMethods,
  ...limitMethods,
  ...varMethods,
  ...varLimitMethods,
  ...ticketHedgeMethods,
  ...loanMethods,
  ...coverMethods,
  ...loanHedgeMethods,
  ...servicingMethods,
  ...commandLineMethods,
  ...unreadableMethods,
};

export type MethodName = keyof typeof API;
export type Input<K extends MethodName> = Parameters<(typeof API)[K]['run']>[1];
export type Output<K extends MethodName> = Awaited<ReturnType<(typeof API)[K]['run']>>;

const noSuchMethod = (name: string): InputError => new InputError(`There is no method ${quoted(name)}`);

const methodNamed = (name: string): Method<unknown, unknown> | undefined =>
  Object.hasOwn(API, name) ? API[name as MethodName] : undefined;

/** These need the host's own desk, and all but the last are instant. */
const ON_MAIN_THREAD: readonly string[] = ['start', 'sharedDesk', 'backups', 'restore'] satisfies MethodName[];

/** Questions that store nothing, and need no resolved book. */
const VIEWS: readonly string[] = [
  'priceTicket',
  'editSchedule',
  'amortise',
  'premiumGrid',
  'borrowerChoices',
  'compareModels',
  'misfit',
  'fromHistory',
  'study',
  'exampleTicket',
  'shorthand',
  'impliedVols',
  'histories',
  'historySeries',
  'richOrCheap',
  'marketStatus',
  'marketParts',
  'marketHistory',
  'curveView',
  'surfaceView',
  'fixingsView',
  'snapshots',
  'compareMarkets',
  'exportMarket',
  'links',
  'publicSources',
  'books',
  'marks',
  'markRecords',
  'unwindQueries',
  'dealDetail',
  'quoteDetail',
  'unwindMid',
  'reviewTicket',
  'reviewAmendment',
  'reviewQuotes',
] satisfies MethodName[];

/** Where a page's call runs; undefined is the main thread. A method that says nothing may write, so it waits its turn. */
export function laneOf(name: string): Lane | undefined {
  const found = methodNamed(name);
  if (!found) throw noSuchMethod(name);
  if (ON_MAIN_THREAD.includes(name)) return undefined;
  return VIEWS.includes(name) ? 'view' : (found.lane ?? 'save');
}

/** It takes a path, so it is not in the table that pages call. */
export const LINK_FILE = 'linkFile';
const linkFile: Method<unknown, unknown> = method(
  z.strictObject({ path: z.string(), options: readOptionsSchema }),
  (desk, { path, options }) => addLink(desk, path, options),
);

const SERVICE_ONLY = new Map<string, Method<unknown, unknown>>([[LINK_FILE, linkFile], ...Object.entries(fetchSteps)]);

/** Checks the arguments and runs the method, at most once for a `key`. It never throws. */
export async function invoke(desk: Desk, name: string, input: unknown, key?: string): Promise<Reply<unknown>> {
  try {
    const found = SERVICE_ONLY.get(name) ?? methodNamed(name);
    if (!found) throw noSuchMethod(name);
    const run = (on: Desk): unknown => found.run(on, check(found.input, input));
    return { ok: true, value: await (key === undefined ? run(desk) : runOnce(desk, key, run)) };
  } catch (error) {
    return { ok: false, error: describeFailure(error, desk.path) };
  }
}
