/** A market ready to price on. Curves and surfaces are built when first needed, so a bad one spoils only its users. */
import { attempt, InputError, memoise } from '../basics/errors';
import { buildCurve, type BuiltCurve } from '../curves/bootstrap';
import type { Curves } from '../curves/curve-set';
import type { Fixings } from '../curves/rates';
import type { CurveData } from '../curves/schema';
import { fromIso, type Day } from '../dates/day';
import type { IndexName } from '../indices/indices';
import { withSabrSmile } from '../vols/sabr-smile';
import { withZerosAsGaps, type SurfaceData } from '../vols/schema';
import { withStraddles } from '../vols/straddles';
import { buildSurface } from '../vols/stripper';
import type { Surface } from '../vols/surface';
import { indicesOf, type MarketData } from './schema';

export interface SurfaceInUse {
  surface: Surface;
  /** Added to each vol of a borrowed surface. */
  basis: number;
}

export interface Market extends Curves {
  data: MarketData;
  /** The market that this one differs from by a hair, whose calibrations are the place to start. */
  nudgedFrom?: Market;
  surfaceFor: (index: IndexName) => SurfaceInUse;
  /** Something that follows from this market alone, such as a calibration, computed once under its key. */
  derived<T>(key: string, compute: () => T): T;
}

/** The curve that projects an index: its own, or the overnight curve that it may borrow. */
export function curveDataFor(data: MarketData, index: IndexName): CurveData | undefined {
  const { curves } = data;
  const lender = indicesOf(data).get(index).allowsProxyCurve
    ? indicesOf(data).overnightOf(indicesOf(data).currencyOf(index))
    : undefined;
  return curves.find((curve) => curve.index === index) ?? curves.find((curve) => curve.index === lender);
}

/** The surface for an index: its own, or else the overnight one for an index that borrows that curve, or its currency's first. */
export function surfaceDataFor(data: MarketData, index: IndexName): SurfaceData | undefined {
  const { surfaces } = data;
  const near = surfaces.filter(
    (surface) => indicesOf(data).currencyOf(surface.index) === indicesOf(data).currencyOf(index),
  );
  const overnight = near.find(
    (surface) => indicesOf(data).get(index).allowsProxyCurve && indicesOf(data).get(surface.index).kind === 'overnight',
  );
  return near.find((surface) => surface.index === index) ?? overnight ?? near.at(0);
}

/** Curves that are moved from those of `base` set aside the same quotes. */
export function buildCurves(data: MarketData, base?: Curves): Curves {
  const indices = indicesOf(data);
  const fixings: Fixings = {
    indices,
    asOf: fromIso(data.asOf),
    fixingsOf: memoise(
      (index: IndexName): Map<Day, number> =>
        new Map(Object.entries(data.fixings[index] ?? {}).map(([date, rate]) => [fromIso(date), rate])),
    ),
  };
  const overnightCurve = (index: IndexName): CurveData | undefined =>
    data.curves.find((curve) => curve.index === indices.overnightOf(indices.currencyOf(index)));
  const built = memoise((curve: CurveData): BuiltCurve => {
    const overnight = overnightCurve(curve.index);
    const discountedOn = overnight && overnight !== curve && curve.quotes ? built(overnight) : undefined;
    const unmoved = attempt(() => base?.projection(curve.index));
    return buildCurve(curve, fixings, discountedOn, unmoved instanceof InputError ? undefined : unmoved?.excluded);
  });
  const projection = memoise((index: IndexName): BuiltCurve => {
    const curve = curveDataFor(data, index);
    if (!curve) throw new InputError(`the market has no ${index} curve`, 'index', 'missing-curve');
    return built(curve);
  });
  const discounting = memoise((index: IndexName): BuiltCurve => {
    const overnight = overnightCurve(index);
    return overnight ? built(overnight) : projection(index);
  });
  return { ...fixings, projection, discounting };
}

/** With `curves`, the surfaces are stripped on those in place of the data's own. */
export function buildMarket(given: MarketData, curves: Curves = buildCurves(given)): Market {
  const data = { ...given, surfaces: given.surfaces.map(withZerosAsGaps) };
  const stripped = memoise((surface: SurfaceData): Surface =>
    withStraddles(
      surface.smile === 'sabr' ? withSabrSmile(buildSurface(surface, curves)) : buildSurface(surface, curves),
      curves,
    ),
  );
  const surfaceFor = memoise((index: IndexName): SurfaceInUse => {
    const surface = surfaceDataFor(data, index);
    if (!surface)
      throw new InputError(
        `the market has no ${curves.indices.currencyOf(index)} vol surface for ${index}: give the trade a model and a vol`,
        'pricing',
        'missing-surface',
      );
    return { surface: stripped(surface), basis: surface.index === index ? 0 : (data.volBasis?.[index] ?? 0) };
  });
  const known = new Map<string, unknown>();
  function derived<T>(key: string, compute: () => T): T {
    if (!known.has(key)) known.set(key, compute());
    return known.get(key) as T;
  }
  return { ...curves, data, surfaceFor, derived };
}
