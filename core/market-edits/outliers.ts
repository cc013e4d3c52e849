/** Outliers: quotes out of line with their neighbours. They are flagged and still used: the trader decides. */

const VOL_TOLERANCE = Math.log(1.18);
const RATE_TOLERANCE = 0.003;

/**
 * Each corner of neighbours predicts a cell from the shape along its tenor and its strike. A cell is out of line when
 * every corner that has quotes says so, and it is beyond those neighbours too. A single line is compared along itself.
 */
export function isVolOutlier(grid: (number | null)[][], row: number, column: number): boolean {
  const log = (r: number, c: number): number => Math.log(grid[r]?.[c] ?? NaN);
  const own = log(row, column);
  const corners = [-1, 1].flatMap((down) =>
    [-1, 1].map((across) => [log(row + down, column), log(row, column + across), log(row + down, column + across)]),
  );
  const residuals = corners
    .filter((corner) => corner.every(Number.isFinite))
    .map(([a, b, c]) => [own - (a + b - c), own - a]);
  const lines = [
    [own - log(row - 1, column), own - log(row + 1, column)],
    [own - log(row, column - 1), own - log(row, column + 1)],
  ].filter((pair) => pair.every(Number.isFinite));
  const all = (residuals.length > 0 ? residuals : lines).flat();
  const threshold = residuals.length === 1 ? 2 * VOL_TOLERANCE : VOL_TOLERANCE;
  return (
    all.length > 0 && (all.every((residual) => residual > threshold) || all.every((residual) => residual < -threshold))
  );
}

/** A rate more than 30 bp above both its neighbours, or below both; at either end, 100 bp from the next. */
export function isRateOutlier(rates: number[], n: number): boolean {
  const gaps = [rates[n - 1], rates[n + 1]].filter((rate) => rate !== undefined).map((rate) => rates[n] - rate);
  if (gaps.length < 2)
    return rates.length > 2 && Math.abs(gaps[0]) > 0.01 && !isRateOutlier(rates, n === 0 ? 1 : n - 1);
  return gaps.every((gap) => gap > RATE_TOLERANCE) || gaps.every((gap) => gap < -RATE_TOLERANCE);
}
