/** Shifts by risk factor, and the market that they give. A bump, a stress and a day of history all come through here. */
import { attempt, InputError } from '../basics/errors';
import { KIND_NAMES, KINDS, withItems, type KindName } from './kinds';
import { buildKinds, fixingsIn, type Market } from './market';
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

/** Scenarios that differ only in their vols come one after another, and share one build of the curves. */
const lastRebuilt = new WeakMap<Market, { shifts: Shifts; market: Market }>();

/** The kinds that the shifts leave as in `base`, or as in the last market made from it, are shared and not rebuilt. */
export function shiftedMarket(base: Market, shifts: Shifts): Market {
  const last = lastRebuilt.get(base);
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
  const rebuildsAll = kinds.length === KIND_NAMES.length;
  const market = buildKinds(data, kinds, rebuildsAll ? fixingsIn(data) : reused, { base, errors: shifts.errors });
  if (rebuildsAll) lastRebuilt.set(base, { shifts, market });
  return market;
}
