/** What the kinds' detection shares: filling in a draft, and reading what titles and headings state. */
import { cellAt, isNumeric, isUnitsRow, type TableLayout } from '../table/layout';
import type { ColumnMapping, MappingDraft } from '../table/mapping';
import { isDate, statedDateOrder } from '../table/notation';
import type { ReadOptions } from '../table/read-options';
import type { TableRow } from '../table/row-log';
import { tenorIn } from '../text/date-text';
import { CURRENCY_CODES } from '../text/rate-names';

/** The header and the block, and any date order that the title or the key's heading states. */
export function proposeLayout(
  draft: MappingDraft,
  { title, header, body, key }: TableLayout,
  options: ReadOptions,
): void {
  draft.headerRow = header?.line ?? null;
  draft.firstRow = body[0].line;
  const dateOrder = options.dateOrder ?? statedDateOrder(`${title} ${cellAt(header, key)}`);
  if (dateOrder) draft.options.dateOrder = dateOrder;
}

/** Gives a column its role. One that was not found, at -1, is left out, and so are details that are undefined. */
export function proposeColumn(
  draft: MappingDraft,
  header: TableRow | undefined,
  column: number,
  role: string,
  details: Pick<ColumnMapping, 'unit' | 'scale' | 'tenor' | 'strike' | 'keep'> = {},
): void {
  if (column < 0) return;
  const stated = Object.fromEntries(Object.entries<unknown>(details).filter(([, value]) => value !== undefined));
  draft.columns.push({ column, heading: cellAt(header, column).slice(0, 500), role, ...stated });
}

export interface Block {
  /** The words above its header. */
  title: string;
  headerRow: number | null;
  firstRow: number;
  lastRow: number;
}

const isKeyCell = (cell: string): boolean => tenorIn(cell) !== undefined || isDate(cell);

/** The tables that a sheet stacks. One starts at a header, or at a title after a blank row. */
export function blocksOf(rows: TableRow[]): Block[] {
  const blocks: Block[] = [];
  let text: TableRow[] = [];
  rows.forEach((row, n) => {
    const [first] = row.cells;
    const followsData = n > 0 && text.length === 0 && rows[n - 1].line === row.line - 1;
    // A grid's header holds numbers, its strikes.
    const isGridHeader = !followsData && !/\d/.test(first) && !isKeyCell(first) && isKeyCell(cellAt(rows.at(n + 1), 0));
    const isData = row.cells.length > 1 && !isGridHeader && (isKeyCell(first) || row.cells.some(isNumeric));
    if (!isData) {
      text.push(row);
      return;
    }
    const header = text.findLast((above) => above.cells.length > 1 && !isUnitsRow(above));
    const last = blocks.at(-1);
    if (last && !header && !(text.length > 0 && text[0].line > last.lastRow + 1)) last.lastRow = row.line;
    else {
      const title = text
        .flatMap((above) => (above === header ? [] : above.cells))
        .join(' ')
        .trim();
      blocks.push({ title, headerRow: header?.line ?? null, firstRow: row.line, lastRow: row.line });
    }
    text = [];
  });
  return blocks;
}

const MONEY = `(?:${CURRENCY_CODES}|[$€£¥])`;

/** A word for a scale; or its letters beside a currency, in brackets or after "in", where they cannot be a tenor's. */
const scalePattern = (words: string, letters: string, prefixes: string): RegExp =>
  new RegExp(
    String.raw`(?<![a-z\d&]|\d[ .,])(?:${words}|(?:${prefixes}) ?${MONEY}|${MONEY} ?(?:${letters}))(?![a-z\d&/-])|[([] ?(?:${letters}) ?[)\]]|\bin (?:${letters})(?![a-z\d/.-])`,
  );

const SCALES: [RegExp, number][] = [
  [scalePattern('billions?|milliarden?|milliards?|mrd|mdr|bn|bln', 'b|bn', 'b|bn|md'), 1e9],
  [scalePattern('millions?|millionen|miljoner|millones|milioni|mio|mln|mn|mkr', 'm|mm|mn|mio|mil', 'm|mm'), 1e6],
  [scalePattern(`thousands?|tausend|tsd|milliers|tkr|(?:${MONEY}|in )? ?['’]?000['’]?s?`, 'k', 'k|t'), 1e3],
];

/** What a title or heading says that amounts are to be multiplied by: "in thousands", "(MSEK)", "$000", "Mio. EUR". */
export function statedScale(text: string): number | undefined {
  const words = text
    .slice(0, 2000)
    .toLowerCase()
    .replace(/_|(?<=\D), ?/g, ' ')
    .replace(/\b(us|au?|ca?)\$/g, '$')
    .replace(/(?:\bx|×) ?1[,.' ]?000(?![,.' ]?\d)|\b1,?000s/g, ' thousands');
  return SCALES.find(([pattern]) => pattern.test(words))?.[1];
}

const SIGNIFICANT = new RegExp(
  `^(${CURRENCY_CODES}|[kmt](${CURRENCY_CODES})|hundreds?|thousands?|millions?|billions?|lakhs?|crores?|mio|mrd|tsd|bn|000s|permille|` +
    String.raw`zero|forwards?|fwd|spreads?|basis|discount|futures?|real|inflation|changes?|returns?|shifted|stress(ed)?|forecasts?|` +
    String.raw`[a-z]{1,4}ibor|sofr|sonia|saron|estr|eonia|tonar?|corra|bbsw|cdor|effr|prime|\d{1,2}[wmy])$`,
);

/**
 * Lists in the draft the words of these texts that could change the meaning: a scale, a currency, an index, a tenor or a
 * kind of figure. `understood` has those that were taken into account, as texts that hold them ("EUR-EURIBOR-6M") or patterns.
 */
export function listUnrecognised(
  draft: MappingDraft,
  texts: string[],
  understood: (string | RegExp | undefined)[],
): void {
  const wordsOf = (text: string): string[] =>
    text
      .slice(0, 2000)
      .replace(/basis[ _]?points?|forward[- ]looking/gi, '')
      .split(/[^\p{L}\d]+/u);
  const isUnderstood = (word: string): boolean =>
    understood.some((known) =>
      known instanceof RegExp ? known.test(word) : wordsOf(known?.toLowerCase() ?? '').includes(word),
    );
  const words = texts
    .flatMap(wordsOf)
    .filter((word) => SIGNIFICANT.test(word.toLowerCase()) && !isUnderstood(word.toLowerCase()));
  draft.unrecognised = [...new Set([...draft.unrecognised, ...words])].slice(0, 20);
}
