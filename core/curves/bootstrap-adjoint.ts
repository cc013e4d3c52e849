/**
 * The adjoint of bootstrapping. The nodes keep each instrument's rate at its quote, so with J the rates' sensitivities to the
 * nodes, the sensitivities to the quotes solve Jᵀ q = (sensitivities to the nodes). A curve discounted on another passes some on to it.
 */
import { LuDecomposition, Matrix } from 'ml-matrix';
import { yearsBetween } from '../dates/day';
import type { IndexName } from '../indices/indices';
import { quoteJacobian, type BuiltCurve } from './bootstrap';
import type { CurveSensitivities } from './node-sensitivities';

interface Jacobian {
  transposed: LuDecomposition;
  discount: Float64Array[];
}

/** A hedge proposal makes many passes through one curve. */
const jacobians = new WeakMap<BuiltCurve, Jacobian>();

function jacobianOf(built: BuiltCurve): Jacobian {
  let jacobian = jacobians.get(built);
  if (!jacobian) {
    const { own, discount } = quoteJacobian(built);
    jacobian = { transposed: new LuDecomposition(new Matrix(own).transpose()), discount };
    jacobians.set(built, jacobian);
  }
  return jacobian;
}

function curveAdjoint(built: BuiltCurve, sensitivities: CurveSensitivities): number[] {
  const { market } = sensitivities;
  const dValueDNodes = sensitivities.ofCurve(built);
  if (built.instruments.length === 0)
    return built.nodeOf.map((node) => -dValueDNodes[node] * yearsBetween(market.asOf, built.days[node]));
  const { transposed, discount } = jacobianOf(built);
  const dValueDQuotes = transposed.solve(Matrix.columnVector(Array.from(dValueDNodes.subarray(1)))).getColumn(0);
  if (built.discountedOn) {
    const into = sensitivities.ofCurve(built.discountedOn);
    discount.forEach((row, n) => row.forEach((sensitivity, node) => (into[node] -= dValueDQuotes[n] * sensitivity)));
  }
  return built.nodeOf.map((node) => (node > 0 ? dValueDQuotes[node - 1] : 0));
}

/** Each curve's sensitivities to its quotes. A curve that is discounted on another goes first, since it adds to that one's. */
export function bootstrapAdjoint(sensitivities: CurveSensitivities): Map<IndexName, number[]> {
  const dValueDQuotes = new Map<IndexName, number[]>();
  for (const built of [...sensitivities.curves.keys()])
    if (built.discountedOn) dValueDQuotes.set(built.data.index, curveAdjoint(built, sensitivities));
  for (const built of sensitivities.curves.keys())
    if (!built.discountedOn) dValueDQuotes.set(built.data.index, curveAdjoint(built, sensitivities));
  return dValueDQuotes;
}
