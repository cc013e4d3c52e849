/** CSV and its relatives, as rows of cells. */
import Papa from 'papaparse';
import { InputError } from '../../basics/errors';
import { checkRows, MAX_ROWS } from '../text/unicode';

/** In order of preference, for a comma may be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 60;
export const MAX_COLUMNS = 1000;

/** How many of the first rows agree on a number of cells above one. */
function delimiterScore(sample: string, delimiter: string): number {
  const counts = new Map<number, number>();
  for (const { length } of Papa.parse<string[]>(sample, {
    delimiter,
    newline: '\n',
    preview: SAMPLE_ROWS,
    skipEmptyLines: true,
  }).data) {
    if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  }
  return Math.max(0, ...counts.values());
}

function checkRowCount(text: string): void {
  let rows = 0;
  let inQuotes = false;
  for (let at = 0; at < text.length - 1 && rows <= MAX_ROWS; at++) {
    const code = text.charCodeAt(at);
    if (code === 34) inQuotes = !inQuotes;
    else if (!inQuotes && (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10))) rows++;
  }
  checkRows(rows);
}

export function delimitedRows(saved: string): string[][] {
  checkRowCount(saved);
  const hint = /^"?sep=(.)"?\r?\n/i.exec(saved);
  const text = saved
    .slice(hint ? hint[0].trimEnd().length : 0)
    .replace(/"[^"]*"|\r\n?/g, (match) => (match[0] === '"' ? match : '\n'));
  const sample = text.slice(0, 200_000);
  const scores = SEPARATORS.map((separator) => delimiterScore(sample, separator));
  const best = Math.max(...scores);
  // Ragged rows weaken the true separator's score, so one that cannot be part of a number wins unless it is far behind.
  const delimiter = hint?.[1] ?? (scores[0] * 2 > best ? '\t' : SEPARATORS[scores.indexOf(best)]);
  const lines = (): string[] => text.replace(/\n$/, '').split('\n');
  const spacedOut = (line: string): boolean => /^\s*\d\S*(?<!,) +[-+]?\d/.test(line);
  if (!hint && (best === 0 || (delimiter === ',' && !sample.includes('"') && lines().slice(-3).every(spacedOut)))) {
    const gap = /\S {2,}\S/.test(sample) ? / {2,}/ : / +(?!%|(?:bps?|[dwmy]|mo|yr|wk)\b)/i;
    return lines().map((line) => line.trim().split(gap));
  }
  // A space before an opening quote would hide it from the parser.
  const normalised =
    delimiter === '\t'
      ? text
      : text.replace(/"[^"]*"| +(?=")/g, (match, at: number) =>
          match[0] === ' ' && text[at - 1] === delimiter ? '' : match,
        );
  const { data, errors } = Papa.parse<string[]>(normalised.replace(/\n$/, ''), { delimiter, newline: '\n' });
  const unclosed = errors.find(({ type }) => type === 'Quotes');
  if (unclosed)
    throw new InputError(
      `row ${(unclosed.row ?? 0) + 1}: a quotation mark is not closed, or text follows a closing one`,
    );
  checkRows(data.length - 1);
  return data;
}
