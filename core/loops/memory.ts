/**
 * The loops' memory, and AssemblyScript's types and accessors as plain TypeScript. The loops are written in what the two
 * languages share, so the same source is compiled to WebAssembly, or runs as JavaScript where there is none.
 */

export type usize = number;
export type i32 = number;
export type f64 = number;

/** Of 64 KB each. It never grows, since that would detach every view of it. */
export const PAGES = 96;

declare const WebAssembly: { Memory: new (size: { initial: number }) => { buffer: ArrayBuffer } };

/** Node has no WebAssembly under `--jitless`, and may be unable to reserve its addresses under `ulimit -v`. */
function reserve(): { buffer: ArrayBuffer } | undefined {
  try {
    return new WebAssembly.Memory({ initial: PAGES });
  } catch {
    return undefined;
  }
}

export const webMemory = reserve();
const buffer = webMemory?.buffer ?? new ArrayBuffer(PAGES * 65_536);
export const heapF64 = new Float64Array(buffer);
export const heapI32 = new Int32Array(buffer);

export const f64 = {
  load: (address: usize, offset: usize = 0): f64 => heapF64[(address + offset) >> 3],
  store: (address: usize, value: f64, offset: usize = 0): void => void (heapF64[(address + offset) >> 3] = value),
};

const BITS = new DataView(new ArrayBuffer(8));

export const i64 = {
  reinterpret_f64(value: f64): bigint {
    BITS.setFloat64(0, value);
    return BITS.getBigInt64(0);
  },
};

export const i32 = Object.assign((bits: bigint): i32 => Number(BigInt.asIntN(32, bits)), {
  load: (address: usize, offset: usize = 0): i32 => heapI32[(address + offset) >> 2],
  store: (address: usize, value: i32, offset: usize = 0): void => void (heapI32[(address + offset) >> 2] = value),
});
