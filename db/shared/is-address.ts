/** Whether `--db` names a server. A slip after the colon still counts, or its password would become a file's name. */
export const isAddress = (db: string): boolean => /^\s*postgres(ql)?:/i.test(db);
