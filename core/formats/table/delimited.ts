/** CSV and its relatives, as rows of cells. */
import Papa from 'papaparse';
import { InputError } from '../../basics/errors';
import { checkCellLength, checkCells, checkColumns, checkRows } from '../limits';

/** In order of preference, for a comma may be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 60;
const SAMPLE_LENGTH = 200_000;
/** A spreadsheet may pad each row with empty cells, as far as its own last column. */
const PADDED_COLUMNS = 16_384;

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

/** Counts rows, cells and each cell's quotation marks, before anything is made of them. */
export function checkShape(text: string, delimiter: string): void {
  const separator = delimiter.charCodeAt(0);
  let rows = 0;
  let cells = 0;
  let rowStart = 0;
  let quotes = 0;
  let inQuotes = false;
  let atCellStart = true;
  for (let at = 0; at < text.length - 1; at++) {
    const code = text.charCodeAt(at);
    if (code === 34 && (inQuotes || atCellStart || text.charCodeAt(at - 1) === 34)) inQuotes = !inQuotes;
    if (code === 34) checkCellLength(++quotes / 2, 'a cell');
    if (inQuotes) continue;
    const endsRow = code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10);
    atCellStart = endsRow || code === separator || (atCellStart && code === 32);
    if (!endsRow && code !== separator) continue;
    quotes = 0;
    checkCells(++cells);
    if (cells - rowStart > PADDED_COLUMNS) checkColumns(cells - rowStart, `row ${rows + 1}`);
    if (!endsRow) continue;
    checkRows(++rows);
    rowStart = cells;
  }
}

/** The rows, if they are within the limits. */
function checkedRows(rows: string[][]): string[][] {
  checkRows(rows.length - 1);
  rows.forEach((row, n) => {
    const longest = row.reduce((most, { length }) => Math.max(most, length), 0);
    checkCellLength(longest, `a cell in row ${n + 1}`);
    checkColumns(row.findLastIndex((cell) => cell.trim() !== '') + 1, `row ${n + 1}`);
  });
  return rows;
}

const withLineFeeds = (text: string): string =>
  text.includes('\r') ? text.replace(/"[^"]*"|\r\n?/g, (match) => (match[0] === '"' ? match : '\n')) : text;

/** Columns that are set apart by spaces alone. */
function spacedRows(lines: string[], sample: string): string[][] {
  const gap = /\S {2,}\S/.test(sample) ? / {2,}/ : / +(?!%|(?:bps?|[dwmy]|mo|yr|wk)\b)/i;
  let cells = 0;
  return lines.map((line) => {
    const row = line.trim().split(gap, PADDED_COLUMNS);
    checkCells((cells += row.length));
    return row;
  });
}

export function delimitedRows(saved: string): string[][] {
  const hint = /^"?sep=(.)"?\r?\n/i.exec(saved);
  const body = saved.slice(hint ? hint[0].trimEnd().length : 0);
  const sample = withLineFeeds(body.slice(0, SAMPLE_LENGTH));
  const scores = SEPARATORS.map((separator) => delimiterScore(sample, separator));
  const best = Math.max(...scores);
  // Ragged rows weaken the true separator's score, so one that cannot be part of a number wins unless it is far behind.
  const delimiter = hint?.[1] ?? (scores[0] * 2 > best ? '\t' : SEPARATORS[scores.indexOf(best)]);
  checkShape(body, delimiter);
  const text = withLineFeeds(body);
  const lines = (): string[] => text.replace(/\n$/, '').split('\n');
  const spacedOut = (line: string): boolean => /^\s*\d\S*(?<!,) +[-+]?\d/.test(line);
  if (!hint && (best === 0 || (delimiter === ',' && !sample.includes('"') && lines().slice(-3).every(spacedOut))))
    return checkedRows(spacedRows(lines(), sample));
  // A space before an opening quote would hide it from the parser.
  const normalised =
    delimiter === '\t'
      ? text
      : text.replace(/"[^"]*"|(?<! ) +(?=")/g, (match, at: number) =>
          match[0] === ' ' && text[at - 1] === delimiter ? '' : match,
        );
  const { data, errors } = Papa.parse<string[]>(normalised.replace(/\n$/, ''), { delimiter, newline: '\n' });
  const unclosed = errors.find(({ type }) => type === 'Quotes');
  if (unclosed)
    throw new InputError(
      `row ${(unclosed.row ?? 0) + 1}: a quotation mark is not closed, or text follows a closing one`,
    );
  return checkedRows(data);
}
