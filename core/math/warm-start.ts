/** A fit that starts from a neighbouring market's solution. */
export interface WarmStart<Solution> {
  solution: Solution;
  /** Set if it may stop once its steps have fallen to this share of its way from there. Otherwise it converges in full. */
  tolerance: number | undefined;
}
