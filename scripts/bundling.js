/** Vite would make a module's constants variables, and V8 then reads and checks each again for every deal. */
export const KEEP_CONSTANTS = { topLevelVar: false };
