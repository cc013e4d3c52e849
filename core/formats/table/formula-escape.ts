/**
 * Escaping against formula injection. An apostrophe goes in front of whatever a spreadsheet would run or a reader would trim or skip, and
 * comes off again on reading, so that the text survives exactly.
 */
const FORMULA = /^'*[=+\-@]/;
const NEEDS_ESCAPE = /^'*(\s|$|#|\/\/)|\s$|^'+[=+\-@]/;

/** For CSV, where a leading = would be run. */
export const escapeForCsv = (text: string): string =>
  FORMULA.test(text) || NEEDS_ESCAPE.test(text) ? `'${text}` : text;

/** For xlsx, where a text cell is never run. */
export const escapeForXlsx = (text: string): string => (NEEDS_ESCAPE.test(text) ? `'${text}` : text);

/** Undefined for an empty cell. */
export function unescapeCell(cell: string): string | undefined {
  const rest = cell.slice(1);
  return cell.startsWith("'") && escapeForCsv(rest) !== rest ? rest : cell.trim() || undefined;
}
