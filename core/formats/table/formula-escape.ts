/**
 * Free text in a table. An apostrophe goes in front of whatever a spreadsheet would run or a reader would trim or skip, and
 * comes off again on reading, so that the text survives exactly.
 */
const FORMULA = /^'*[=+\-@]/;
const FRAGILE = /^'*(\s|$|#|\/\/)|\s$|^'+[=+\-@]/;

/** For CSV, where a leading = would be run. */
export const guardForCsv = (text: string): string => (FORMULA.test(text) || FRAGILE.test(text) ? `'${text}` : text);

/** For xlsx, where a text cell is never run. */
export const guardForXlsx = (text: string): string => (FRAGILE.test(text) ? `'${text}` : text);

/** Undefined for an empty cell. */
export function unguard(cell: string): string | undefined {
  const rest = cell.slice(1);
  return cell.startsWith("'") && guardForCsv(rest) !== rest ? rest : cell.trim() || undefined;
}
