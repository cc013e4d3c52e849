/** Vite would make a module's constants variables, and V8 then reads and checks each again for every deal. */
export const KEEP_CONSTANTS = { topLevelVar: false };

/** Importing a module of core does nothing, so one name from `core/api` need not bring the rest of its module's with it. */
export const PURE_CORE = { moduleSideEffects: [{ test: /[\\/]core[\\/].*\.ts$/, sideEffects: false }] };
