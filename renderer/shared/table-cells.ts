/** A table on the page as a spreadsheet's cells: figures become numbers as shown, and names stay text. */
import { locale } from '../locale/format';

type Cell = string | number | null;

interface CellText {
  text: string;
  /** A heading, or a column of words: `007` there is a name. */
  isText: boolean;
}

/** For a table that lists only some of its rows: the text of them all, to export instead of its body. */
export const fullRowLoaders = new WeakMap<HTMLTableElement, () => Promise<string[][]>>();

const NUMBER_PATTERN =
  locale.decimal === ','
    ? /^([+−-]?\d{1,3}(?:[.\s’']?\d{3})*(?:,\d+)?) ?(%|bp)?$/
    : /^([+−-]?\d{1,3}(?:[,\s’']?\d{2,3})*(?:\.\d+)?) ?(%|bp)?$/;

function parseNumber({ text, isText }: CellText): { value: number; unit: string } | undefined {
  const found = isText ? null : NUMBER_PATTERN.exec(text);
  if (!found) return undefined;
  const [whole, fraction = '0'] = found[1].replace('−', '-').split(locale.decimal);
  return { value: Number(`${whole.replace(/[^\d-]/g, '')}.${fraction}`), unit: found[2] ?? '' };
}

function cellTexts(row: HTMLTableRowElement): CellText[] {
  return [...row.cells].flatMap((cell) => {
    const typed = cell.querySelector<HTMLInputElement>('input:not([type=checkbox], [type=radio])')?.value;
    const text = (typed ?? cell.innerText).replace(/\s*\n\s*/g, ' ').trim();
    const shown = { text, isText: cell.matches('th, .left, :first-child') };
    return [shown, ...Array.from({ length: cell.colSpan - 1 }, () => ({ text: '', isText: true }))];
  });
}

async function rowsOf(table: HTMLTableElement): Promise<CellText[][]> {
  const whole = await fullRowLoaders.get(table)?.();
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
export async function cellsOf(table: HTMLTableElement): Promise<Cell[][]> {
  const rows = await rowsOf(table);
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

/** Rows for the foot of a saved table: the warnings of the nearest part of the screen that shows any, folded ones too. */
export function warningRows(table: HTMLTableElement): Cell[][] {
  const texts = table.closest('main :has(.warnings)')?.querySelectorAll('.warnings li:not([data-severity=info])') ?? [];
  const rows = [...texts].map(({ textContent }) => [`Warning: ${textContent.replace('⚠', '').trim()}`]);
  return rows.length > 0 ? [[], ...rows] : [];
}
