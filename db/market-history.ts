/** The working market's last changes, to undo and redo. Every process shares the one history. */
import { randomUUID } from 'node:crypto';
import { quoted } from '../core/basics/text';
import type { MarketData } from '../core/market/schema';
import type { Db, Signature } from './connection';
import { checkedMarket, readWorkingMarket, writeWorkingMarket } from './markets';
import { readSetting, removeSetting, writeSetting } from './settings';
import { readStamps } from './stamps';
import { orThrow } from './stored-json';

export interface MarketStep extends Signature {
  id: string;
  label: string;
  /** The process in which a user made it, or null if a linked file did. */
  pid: number | null;
  /** On a shared desk, the stamp of the published market that it took. */
  took?: string;
}

export type Direction = 'undo' | 'redo';

interface History extends Record<Direction, MarketStep[]> {
  /** The stamp of the market that these steps lead from. */
  stamp: string;
}

/** The market on a step's other side: null before the first change, and without fixings if the step left them alone. */
type OtherSide = (Omit<MarketData, 'fixings'> & Partial<Pick<MarketData, 'fixings'>>) | null;

const STEPS_KEPT = 100;
/** Saves of one linked file that follow this closely are one step, so that a live feed cannot flush the history. */
const FEED_MS = 60_000;
const KEY = 'market-history';
const keyOf = ({ id }: MarketStep): string => `${KEY}:${id}`;

const stored = (db: Db): History => (readSetting(db, KEY) as History | undefined) ?? { stamp: '', undo: [], redo: [] };

/** Latest last. There are none if the market was written by something that kept no history. */
function readSteps(db: Db): Record<Direction, MarketStep[]> {
  const { stamp, undo, redo } = stored(db);
  return stamp === readStamps(db).market ? { undo, redo } : { undo: [], redo: [] };
}

function writeHistory(db: Db, steps: Record<Direction, MarketStep[]>): void {
  const kept = new Set([...steps.undo, ...steps.redo].map(keyOf));
  const { undo, redo } = stored(db);
  for (const key of [...undo, ...redo].map(keyOf)) if (!kept.has(key)) removeSetting(db, key);
  writeSetting(db, KEY, { ...steps, stamp: readStamps(db).market });
}

const sameFixings = (a: MarketData, b: MarketData | undefined): boolean =>
  JSON.stringify(a.fixings) === JSON.stringify(b?.fixings);

function switchTo(db: Db, market: MarketData | undefined, step: MarketStep): void {
  const held = readWorkingMarket(db);
  writeSetting(db, keyOf(step), held && sameFixings(held, market) ? { ...held, fixings: undefined } : (held ?? null));
  writeWorkingMarket(db, market);
}

function otherSide(db: Db, step: MarketStep): MarketData | undefined {
  const side = readSetting(db, keyOf(step)) as OtherSide | undefined;
  if (side === null) return undefined;
  const market = side && { ...side, fixings: side.fixings ?? readWorkingMarket(db)?.fixings ?? {} };
  return orThrow(checkedMarket(market, `The market kept for ${quoted(step.label)}`));
}

interface MarketHistory extends Record<Direction, MarketStep[]> {
  /** The market that the next step either way leads to. There is none before the first change. */
  marketAcross: (step: MarketStep) => MarketData | undefined;
}

export const readMarketHistory = (db: Db): MarketHistory => ({
  ...readSteps(db),
  marketAcross: (step) => otherSide(db, step),
});

/** Writes the working market as a step that can be undone. Call it in a transaction. */
export function recordMarket(db: Db, market: MarketData, made: Omit<MarketStep, 'id'>): void {
  const { undo, redo } = readSteps(db);
  const last = redo.length === 0 ? undo.at(-1) : undefined;
  const fed = last?.pid === null && made.pid === null && last.label === made.label;
  if (fed && Date.parse(made.at) - Date.parse(last.at) < FEED_MS) {
    writeWorkingMarket(db, otherSide(db, last));
    undo.pop();
  }
  const step = { ...made, id: randomUUID() };
  switchTo(db, market, step);
  writeHistory(db, { undo: [...undo, step].slice(-STEPS_KEPT), redo: [] });
}

/** Undoes or redoes the step, unless it is no longer the next. Call it in a transaction. */
export function retraceMarket(db: Db, direction: Direction, id: string): MarketStep | undefined {
  const steps = readSteps(db);
  const step = steps[direction].pop();
  if (step?.id !== id) return undefined;
  switchTo(db, otherSide(db, step), step);
  steps[direction === 'undo' ? 'redo' : 'undo'].push(step);
  writeHistory(db, steps);
  return step;
}
