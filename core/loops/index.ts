/** The loops over a batch's rows that pricing spends its time in. */
import { bachelier } from './bachelier';
import { COMPILED } from './compiled';
import { gather } from './gather';
import { gridVols } from './grid-vols';
import { webMemory } from './memory';

const SOURCE = { gather, gridVols, bachelier };

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: typeof SOURCE };
};

/** A page's content security policy may forbid compiling. */
function compiled(): typeof SOURCE | undefined {
  try {
    const bytes = Uint8Array.from(atob(COMPILED), (letter) => letter.charCodeAt(0));
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory: webMemory } }).exports;
  } catch {
    return undefined;
  }
}

export const loops = compiled() ?? SOURCE;
