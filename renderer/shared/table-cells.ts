/** A table on the page as a spreadsheet's cells: figures become numbers, and names stay text. */
import type { Input } from '../client/api';
import { locale } from '../locale/format';
import { readExact } from '../locale/precision';

type Cell = string | number | null;
export type WorkbookCell = Input<'tableFile'>['rows'][number][number];

interface CellText {
  text: string;
  /** A heading, or a column of words: `007` there is a name. */
  isText: boolean;
}

/** For a table that lists only some of its rows: it loads them all, and gives a function that formats them. */
export const fullRowLoaders = new WeakMap<HTMLTableElement, () => Promise<() => string[][]>>();

const NUMBER_PATTERN =
  locale.decimal === ','
    ? /^([+−-]?\d{1,3}(?:[.\s’']?\d{3})*(?:,\d+)?) ?(%|bp)?$/
    : /^([+−-]?\d{1,3}(?:[,\s’']?\d{2,3})*(?:\.\d+)?) ?(%|bp)?$/;

function parseNumber({ text, isText }: CellText): { value: number; unit: string; decimals: number } | undefined {
  const found = isText ? null : NUMBER_PATTERN.exec(text);
  if (!found) return undefined;
  const [whole, fraction = ''] = found[1].replace('−', '-').split(locale.decimal);
  return {
    value: Number(`${whole.replace(/[^\d-]/g, '')}.${fraction}0`),
    unit: found[2] ?? '',
    decimals: fraction.length,
  };
}

function cellTexts(row: HTMLTableRowElement): CellText[] {
  return [...row.cells].flatMap((cell) => {
    const typed = cell.querySelector<HTMLInputElement>('input:not([type=checkbox], [type=radio])')?.value;
    const text = (typed ?? cell.innerText).replace(/\s*\n\s*/g, ' ').trim();
    const shown = { text, isText: cell.matches('th, .left, :first-child') };
    return [shown, ...Array.from({ length: cell.colSpan - 1 }, () => ({ text: '', isText: true }))];
  });
}

function rowsOf(table: HTMLTableElement, whole: string[][] | undefined): CellText[][] {
  const first = table.tBodies.item(0)?.rows.item(0);
  if (!whole || !first) return [...table.rows].map(cellTexts);
  const pattern = cellTexts(first);
  return [
    ...[...(table.tHead?.rows ?? [])].map(cellTexts),
    ...whole.map((row) => row.map((text, column) => ({ text, isText: pattern[column].isText }))),
    ...[...(table.tFoot?.rows ?? [])].map(cellTexts),
  ];
}

/** A unit that a whole column shares moves to its heading. Where units differ, a figure keeps its own, as text. */
function cellsIn(table: HTMLTableElement, rows: CellText[][]): Cell[][] {
  const numbers = rows.map((row) => row.map(parseNumber));
  const units = rows[0].map((_, column) => {
    const seen = new Set(numbers.flatMap((row) => row.at(column)?.unit ?? []));
    return seen.size === 1 && table.tHead ? [...seen][0] : '';
  });
  return rows.map((row, r) =>
    row.map(({ text }, column) => {
      const number = numbers[r][column];
      const unit = units.at(column) ?? '';
      if (r === 0 && unit) return `${text} (${unit})`;
      if (number?.unit === unit) return number.value;
      return text === '' || text === '–' ? null : text;
    }),
  );
}

/** With its figures as shown. */
export async function cellsOf(table: HTMLTableElement): Promise<Cell[][]> {
  const whole = await fullRowLoaders.get(table)?.();
  return cellsIn(table, rowsOf(table, whole?.()));
}

const ESTIMATE = /^≈ ?/;
const UNITS = ['%', 'bp'] as const;

/** `cell` is what `cellsIn` made of the text `shown`, and `exact` is the same text unrounded. */
function workbookCell(cell: Cell, shown: CellText, exact: string): WorkbookCell {
  // Text that a user typed is the same both ways, so it is never taken for a date.
  const isFormatted = exact !== shown.text;
  if (isFormatted && /^\d{4}-\d\d-\d\d$/.test(exact)) return { date: exact };
  if (isFormatted && /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(exact)) return { time: exact };
  const isText = shown.isText && !isFormatted;
  const rounded = parseNumber({ text: shown.text.replace(ESTIMATE, ''), isText });
  const figure = parseNumber({ text: exact.replace(ESTIMATE, ''), isText });
  if (!figure) return cell;
  return {
    value: figure.value,
    decimals: rounded?.decimals ?? 0,
    unit: typeof cell === 'number' ? undefined : UNITS.find((unit) => unit === figure.unit),
    estimate: ESTIMATE.test(shown.text),
  };
}

/** With its dates as dates, and its figures unrounded but formatted as shown. */
export async function workbookCellsOf(table: HTMLTableElement): Promise<WorkbookCell[][]> {
  const whole = await fullRowLoaders.get(table)?.();
  const shown = rowsOf(table, whole?.());
  const exact = readExact(() => rowsOf(table, whole?.()));
  return cellsIn(table, shown).map((row, r) =>
    row.map((cell, column) => {
      const text = shown[r][column];
      const tookUnit = r === 0 && cell !== text.text;
      return tookUnit ? cell : workbookCell(cell, text, exact.at(r)?.at(column)?.text ?? text.text);
    }),
  );
}

/** Rows for the foot of a saved table: the warnings of the nearest part of the screen that shows any, folded ones too. */
export function warningRows(table: HTMLTableElement): Cell[][] {
  const texts = table.closest('main :has(.warnings)')?.querySelectorAll('.warnings li:not([data-severity=info])') ?? [];
  const rows = [...texts].map(({ textContent }) => [`Warning: ${textContent.replace('⚠', '').trim()}`]);
  return rows.length > 0 ? [[], ...rows] : [];
}
