/** Any scheme, though not a drive's letter; `user:password@host`, with or without a broken scheme; or `password=`. */
const SHAPES = [
  /^[\s"']*(postgres(ql)?:|[a-z][\w+.:-]+:\/\/)/i,
  /^(\w+:?\/\/|postg\w*:?\/)?[^/\\:]{2,}:[^/\\]*@/i,
  /(^|[\s;?&])password\s*=/i,
];

/** Whether `--db` names a server. An address with a slip in it still counts, or its password would become a file's name. */
export const isAddress = (db: string): boolean => SHAPES.some((shape) => shape.test(db));
