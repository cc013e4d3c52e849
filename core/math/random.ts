/** Seeded draws, for simulations that must give the same paths each time. */
export interface Random {
  /** In (0, 1). */
  uniform(): number;
  normal(): number;
}

/** A counter passed through an integer hash, and Box-Muller on top of it. */
export function seeded(seed: number): Random {
  let counter = Math.imul(seed, 0x632be5ab);
  function uniform(): number {
    let x = (counter = (counter + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return (((x ^ (x >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  }
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}
