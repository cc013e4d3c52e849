import { createRequire } from 'node:module';

/** Vite would make a module's constants variables, and V8 then reads and checks each again for every deal. */
export const KEEP_CONSTANTS = { topLevelVar: false };

/** Importing a module of core does nothing, so one name from `core/api` need not bring the rest of its module's with it. */
export const PURE_CORE = { moduleSideEffects: [{ test: /[\\/]core[\\/].*\.ts$/, sideEffects: false }] };

/** The workbook writer's fflate declares `require` in its ES build, and electron-vite would declare it a second time. */
export const COMMONJS_FFLATE = { fflate: createRequire(import.meta.url).resolve('fflate') };
