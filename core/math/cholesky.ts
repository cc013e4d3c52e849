/** Solves a symmetric positive-definite system, for the fits that solve one thousands of times. */

export type Solver = (b: Float64Array) => Float64Array;

/**
 * Factors the matrix in place, reading its lower triangle. Undefined if a pivot falls to `minPivotShare` of its diagonal
 * entry, where the matrix is too near to singular.
 */
export function choleskySolver(rows: Float64Array[], minPivotShare = 0): Solver | undefined {
  const size = rows.length;
  for (let i = 0; i < size; i++) {
    const row = rows[i];
    for (let j = 0; j <= i; j++) {
      const above = rows[j];
      let rest = row[j];
      for (let k = 0; k < j; k++) rest -= row[k] * above[k];
      if (j === i && !(rest > minPivotShare * row[i])) return undefined;
      row[j] = j === i ? Math.sqrt(rest) : rest / above[j];
    }
  }
  return (b) => {
    const x = b.slice();
    for (let i = 0; i < size; i++) {
      const row = rows[i];
      let rest = x[i];
      for (let k = 0; k < i; k++) rest -= row[k] * x[k];
      x[i] = rest / row[i];
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = rows[i];
      const own = (x[i] /= row[i]);
      for (let k = 0; k < i; k++) x[k] -= row[k] * own;
    }
    return x;
  };
}
