/** Shifts by risk factor, and the market that they give. A bump, a stress and a day of history all come through here. */
import { attempt, InputError } from '../basics/errors';
import { KIND_NAMES, KINDS, withItems, type KindName } from './kinds';
import { buildKinds, type Market } from './market';
import type { MarketItem, MarketMove } from './market-data-kind';
import { factorVector, positionOf, type FactorBlock, type FactorVector, type RiskFactorKey } from './risk-factors';

/** What is added to each risk factor. */
interface Shifts extends FactorVector {
  /** The curves and surfaces that a move could not be applied to. */
  errors: Map<MarketItem, InputError>;
}

export function bumpOf(market: Market, key: RiskFactorKey, shift: number): Shifts {
  const { factors, values } = factorVector(market);
  values[positionOf(factors, key)] = shift;
  return { factors, values, errors: new Map() };
}

export function shiftsUnder(market: Market, move: MarketMove): Shifts {
  const errors = new Map<MarketItem, InputError>();
  const vector = factorVector(market, ({ kind, item }) => {
    const shifts = attempt(() => {
      const rule = market.derived(`shift rule ${kind} ${item.index}`, () => KINDS[kind].shiftRule(item, market));
      return rule(move);
    });
    if (!(shifts instanceof InputError)) return shifts;
    errors.set(item, shifts);
    return undefined;
  });
  return { ...vector, errors };
}

/** Whether the block is shifted as it is in `other`; with no `other`, whether it is not shifted at all. */
function isSame({ item, from, to }: FactorBlock, shifts: Shifts, other?: Shifts): boolean {
  if (shifts.errors.has(item) || other?.errors.has(item)) return false;
  for (let n = from; n < to; n++) if (shifts.values[n] !== (other?.values[n] ?? 0)) return false;
  return true;
}

/** The first kind that differs, and all that are built after it. */
function kindsToRebuild(shifts: Shifts, other?: Shifts): KindName[] {
  const first = shifts.factors.blocks.find((block) => !isSame(block, shifts, other));
  return first ? KIND_NAMES.slice(KIND_NAMES.indexOf(first.kind)) : [];
}

function shiftedItem(block: FactorBlock, shifts: Shifts, { asOf }: Market): MarketItem {
  const { kind, item, from, to } = block;
  // An item that failed keeps its identity, by which its error is found.
  if (shifts.errors.has(item) || isSame(block, shifts)) return item;
  return KINDS[kind].shifted(item, shifts.values.slice(from, to), asOf);
}

export interface FitPrecision {
  /** Set for one of many moves. Its fitted surfaces and models then stop short of their last digits. */
  roughFits?: true | undefined;
}

/** It keeps a fitted deal's change in value well within 0.1% of that on a fit made afresh. */
const ROUGH_FIT_TOLERANCE = 0.002;

/** Scenarios that differ only in their vols come one after another, and share one build of the curves. */
const lastRebuilt = new WeakMap<Market, { shifts: Shifts; market: Market; roughFits: true | undefined }>();

/** The kinds that the shifts leave as in `base`, or as in the last market made from it, are shared and not rebuilt. */
export function shiftedMarket(base: Market, shifts: Shifts, { roughFits }: FitPrecision = {}): Market {
  const kept = lastRebuilt.get(base);
  const last = kept?.roughFits === roughFits ? kept : undefined;
  const sinceBase = kindsToRebuild(shifts);
  const sinceLast = last ? kindsToRebuild(shifts, last.shifts) : sinceBase;
  const reusesLast = last !== undefined && sinceLast.length < sinceBase.length;
  const reused = reusesLast ? last.market : base;
  const kinds = reusesLast ? sinceLast : sinceBase;
  const data = kinds.reduce((soFar, kind) => {
    const blocks = shifts.factors.blocks.filter((block) => block.kind === kind);
    const items = blocks.map((block) => shiftedItem(block, shifts, base));
    return withItems(soFar, kind, items);
  }, reused.data);
  const fitTolerance = roughFits ? ROUGH_FIT_TOLERANCE : undefined;
  const market = buildKinds(data, kinds, reused, { base, errors: shifts.errors, fitTolerance });
  if (kinds.length === KIND_NAMES.length) lastRebuilt.set(base, { shifts, market, roughFits });
  return market;
}
