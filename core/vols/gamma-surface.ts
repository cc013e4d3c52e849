/**
 * A surface on moved curves, for a second difference. A smile is linear between its strikes, so value has a kink
 * wherever one strike passes another as the curve moves, and a small move across it shows a spike in place of a gamma.
 * Here no strike passes another. On unmoved curves it gives the same vols as the surface that it is made from.
 */
import { memoise } from '../basics/errors';
import type { Curves } from '../curves/curve-set';
import { forwardOf } from '../curves/forward';
import type { Observation } from '../indices/observation';
import { gridOf } from './relative-grid';
import { withSabrSmile } from './sabr-smile';
import type { SmoothFit } from './smooth-fit';
import { withStraddles } from './straddles';
import { buildSurface, quotedInstruments } from './stripper';
import type { RelativeSmile, Surface } from './surface';

/**
 * The smile with each node taken `back` along the parabola through it and its neighbours, which spreads its kink over
 * the gaps either side. A node is added at each end, since the smile is flat beyond them.
 */
function withNodesMoved(smile: RelativeSmile, back: number): RelativeSmile {
  const last = smile.strikes.length - 1;
  if (last === 0) return smile;
  const beyond = (edge: number, inner: number): number => 2 * smile.strikes[edge] - smile.strikes[inner];
  const strikes = [beyond(0, 1), ...smile.strikes, beyond(last, last - 1)];
  const vols = [smile.vols[0], ...smile.vols, smile.vols[last]];
  const moved = vols.map((vol, n) => {
    if (n === 0 || n === last + 2) return vol;
    const below = strikes[n] - strikes[n - 1];
    const above = strikes[n + 1] - strikes[n];
    const left = (vol - vols[n - 1]) / below;
    const right = (vols[n + 1] - vol) / above;
    const slope = (left * above + right * below) / (below + above);
    return vol - slope * back + ((right - left) / (below + above)) * back ** 2;
  });
  return { ...smile, strikes: strikes.map((strike) => strike - back), vols: moved };
}

/** Whether any of its quotes is struck at or from the money, on a smile with kinks. */
export const hasMovingStrikes = ({ data, columns, level, relative, sabr, smooth }: Surface): boolean =>
  !smooth && (relative !== undefined || (columns.length > 1 && (data.atm ?? level ?? sabr) !== undefined));

/** `base` was stripped on the curves `from`. */
export function gammaSurface(base: Surface, from: Curves, to: Curves): Surface {
  const { data, failures } = base;
  const warm = { solution: base, tolerance: undefined };
  if (base.smooth) return { ...withStraddles(buildSurface(data, to, { warm }), to), failures };
  const caps = quotedInstruments(data, to);
  const moveOf = memoise((rate: Observation) => forwardOf(rate, to) - forwardOf(rate, from));
  if (base.relative) {
    const moves = caps.map(({ atmStrike }, row) => atmStrike - base.caps[row].atmStrike);
    const moveOfSmile = ({ knots }: RelativeSmile): number => moves[knots[0].row];
    const stripped = buildSurface(data, to, {
      warm,
      caps,
      read: (smile, row) => withNodesMoved(smile, moveOfSmile(smile) - moves[row]),
    });
    const sliding = withStraddles(stripped, to);
    const held = gridOf((stripped.relative ?? []).map((smile) => withNodesMoved(smile, moveOfSmile(smile))));
    return { ...sliding, ...held, failures, forGamma: { moveOf, sliding } };
  }
  // Among fixed strikes, an at-the-money quote keeps the strike that it had.
  const held =
    base.columns.length > 1 ? caps.map((cap, row) => ({ ...cap, atmStrike: base.caps[row].atmStrike })) : caps;
  const stripped = buildSurface(data, to, { caps: held });
  const fitted = data.smile === 'sabr' ? withSabrSmile(stripped, warm) : stripped;
  // The smooth fit, which digitals read, has no kinks, so its quotes move with the money.
  let fit: SmoothFit | undefined;
  const smoothFit = (): SmoothFit => (fit ??= buildSurface(data, to, { warm, caps }).smoothFit());
  return { ...withStraddles({ ...fitted, smoothFit, forGamma: { moveOf } }, to), failures };
}
