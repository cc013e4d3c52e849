/** The cases for a costly property: a quarter of `full` by default, and `full` at RUNS=100, which CI sets. */
export const runs = (full) => Math.ceil((full * Number(process.env.RUNS ?? 25)) / 100);
