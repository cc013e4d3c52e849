/** The Bank of England's fitted OIS curve: continuously compounded spot rates, by day. */
import { InputError } from '../../basics/errors';
import type { CurveData } from '../../curves/schema';
import { dayOf, fromIso, isIsoDate, toIso, yearsBetween } from '../../dates/day';
import { addTenor } from '../../dates/tenor';
import type { History } from '../../history/history';
import { interpolate } from '../../math/arrays';
import { workbookSheets, type Sheet } from '../table/workbook';
import { findInZip } from '../table/archive';

export interface BoeCurves {
  /** The last day in the file, which the curve's discount factors run from. */
  asOf: string;
  curve: CurveData;
  history: History;
}

const BANK = {
  name: 'Bank of England OIS curve',
  notice:
    'Source: Bloomberg Finance L.P. and Bank of England calculations. The Bank’s open licence may not cover these figures.',
};
const MEMBER = /(^|\/)OIS daily data[^/]*\.xlsx$/i;
const HISTORY_MONTHS = [1, 3, 6, 9, 12, 18, 24, 36, 48, 60, 84, 120, 180, 240, 300];
const EXCEL_EPOCH = dayOf(1899, 12, 30);

/** Spot rates by date, and then by months to maturity. */
type Spots = Map<string, Map<number, number>>;

const spotSheets = (sheets: Sheet[]): Sheet[] =>
  sheets.filter(({ name }) => /^\d\. spot(, short end| curve)/i.test(name));

function spotsIn(sheets: Sheet[]): Spots {
  const spots: Spots = new Map();
  for (const { name, rows } of spotSheets(sheets)) {
    const years = rows.find((row) => /^years/i.test(row[0] ?? '')) ?? [];
    for (const row of rows) {
      const date = /^\d{5}$/.test(row[0] ?? '') ? toIso(EXCEL_EPOCH + Number(row[0])) : (row[0] ?? '');
      if (!isIsoDate(date)) continue;
      for (const [n, cell] of row.entries()) {
        const months = Math.round(Number(years[n]) * 12);
        if (!(months > 0) || cell.trim() === '' || Number.isNaN(Number(cell))) continue;
        if (Math.abs(Number(cell)) > 30)
          throw new InputError(`sheet “${name}” has ${cell} on ${date}, which is no rate in percent`);
        spots.set(date, (spots.get(date) ?? new Map<number, number>()).set(months, Number(cell) / 100));
      }
    }
  }
  return spots;
}

function curveOn(date: string, spots: Map<number, number>): CurveData {
  const points = [...spots].sort((a, b) => a[0] - b[0]);
  const years = points.map(([months]) => months / 12);
  const rates = points.map(([, rate]) => rate);
  const factors = points.map(([months]): [string, number] => {
    const end = addTenor(fromIso(date), `${months}M`);
    const time = yearsBetween(fromIso(date), end);
    return [toIso(end), Math.exp(-interpolate(years, rates, time) * time)];
  });
  return { index: 'GBP-SONIA', discountFactors: Object.fromEntries(factors), source: { ...BANK, date } };
}

/** Whether the bytes are the Bank's zip of yield curves. */
export const isBoeArchive = async (bytes: Uint8Array): Promise<boolean> =>
  (await findInZip(bytes, MEMBER)) !== undefined;

/** Whether a workbook is the OIS one from that zip; its neighbours there, of gilts, have the same layout. */
export const isBoeWorkbook = (sheets: Sheet[]): boolean =>
  spotSheets(sheets).some(({ rows }) => rows.slice(0, 3).some((row) => /\bOIS\b/.test(row.join(' '))));

export function boeCurvesIn(sheets: Sheet[]): BoeCurves {
  const days = [...spotsIn(sheets)].sort((a, b) => a[0].localeCompare(b[0]));
  const last = days.at(-1);
  if (!last) throw new InputError('the Bank of England’s file holds no day’s curve, as happens when a month starts');
  const months = HISTORY_MONTHS.filter((term) => days.some(([, spots]) => spots.has(term)));
  return {
    asOf: last[0],
    curve: curveOn(...last),
    history: {
      yields: 'zero',
      series: months.map((term) => (term % 12 === 0 ? `${term / 12}Y` : `${term}M`)),
      dates: days.map(([date]) => date),
      rates: days.map(([, spots]) => months.map((term) => spots.get(term) ?? null)),
    },
  };
}

/** The Bank's zip as the SONIA curve of its last day, and a history of all its days. */
export async function readBoeCurves(bytes: Uint8Array): Promise<BoeCurves> {
  const member = await findInZip(bytes, MEMBER);
  if (!member) throw new InputError('the archive is damaged, or holds no OIS workbook of the Bank of England');
  return boeCurvesIn(await workbookSheets(await member.unpack()));
}
