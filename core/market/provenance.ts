/** Where the curves and vols behind a price came from, and how old they are. */
import { counted } from '../basics/text';
import { warning, type Warning } from '../basics/warnings';
import type { CurveData } from '../curves/schema';
import { fromIso } from '../dates/day';
import type { SurfaceData } from '../vols/schema';
import { indicesOf, type MarketData } from './schema';

/** What one price reads. `discounting` is the same curve as `projection` unless there is an overnight one beside it. */
export interface MarketInputs {
  projection: CurveData;
  discounting: CurveData;
  vols?: SurfaceData | undefined;
}

type Part = CurveData | SurfaceData;

const partsOf = ({ projection, discounting, vols }: MarketInputs): Part[] => [
  ...new Set([projection, discounting, ...(vols ? [vols] : [])]),
];

const partName = (part: Part): string => `${part.index} ${'tenors' in part ? 'vol surface' : 'curve'}`;

const listed = (parts: Part[]): string => parts.map((part) => `the ${partName(part)}`).join(' and ');

/** For a real curve that is discounted on an illustrative one. */
const loadDiscountCurve = (index: string, overnight: string): string =>
  `${index} is discounted on the illustrative ${overnight} curve, which can put its prices out by several percent. ` +
  `Load a real ${overnight} curve, or remove that one to discount on ${index} itself.`;

function illustrativeWarnings(inputs: MarketInputs): Warning[] {
  const { projection, discounting } = inputs;
  const parts = partsOf(inputs);
  const illustrative = parts.filter((part) => part.illustrative);
  if (illustrative.length === parts.length)
    return [warning('illustrative-data', 'Priced on illustrative data, not on market quotes.')];
  const discountsRealCurve = discounting.illustrative && !projection.illustrative;
  const others = illustrative.filter((part) => !(discountsRealCurve && part === discounting));
  const texts = [
    ...(discountsRealCurve ? [loadDiscountCurve(projection.index, discounting.index)] : []),
    ...(others.length > 0 ? [`Priced on illustrative data, not on market quotes, for ${listed(others)}.`] : []),
  ];
  return texts.map((text) => warning('illustrative-data', text));
}

function staleWarning(part: Part, asOf: string): Warning[] {
  const quotedOn = part.quotedOn ?? (part.source?.edited ? undefined : part.source?.date) ?? asOf;
  if (quotedOn === asOf) return [];
  const days = fromIso(asOf) - fromIso(quotedOn);
  const age = `${counted(Math.abs(days), 'day')} ${days > 0 ? 'before' : 'after'} the market’s date`;
  return [warning('stale-quotes', `The ${partName(part)} has quotes of ${quotedOn}, ${age}.`)];
}

function publicWarning(curve: CurveData): Warning[] {
  if (!curve.source) return [];
  const { name, date, trades, edited } = curve.source;
  const sample = trades ? `, ${counted(trades, 'trade')}` : '';
  return [
    warning(
      'curve-public',
      `The ${partName(curve)} is ${edited ? 'partly ' : ''}from public data (${name}, ${date}${sample}), not from dealers’ quotes.`,
    ),
  ];
}

export const provenanceWarnings = (inputs: MarketInputs, asOf: string): Warning[] => [
  ...illustrativeWarnings(inputs),
  ...partsOf(inputs).flatMap((part) => staleWarning(part, asOf)),
  ...[...new Set([inputs.projection, inputs.discounting])].flatMap(publicWarning),
];

/** For each of a market's real curves that an illustrative overnight curve would discount: what to do about it. */
export function illustrativeDiscounting(market: MarketData, curves: readonly CurveData[] = market.curves): string[] {
  const indices = indicesOf(market);
  return curves.flatMap(({ index, illustrative }) => {
    const overnight = market.curves.find((curve) => curve.index === indices.overnightOf(indices.currencyOf(index)));
    return !illustrative && overnight?.illustrative ? [loadDiscountCurve(index, overnight.index)] : [];
  });
}
