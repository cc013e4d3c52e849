/** Totals of a grid's rows. Amounts in different currencies are added only after conversion. */
import { cash, pluralise } from '../locale/format';

/** Null is a row that has no such figure, and is left out. Undefined is a figure that is not to hand, and so is its sum. */
export type Amount = number | null | undefined;

export interface Sum<Row> {
  label: string;
  /** The id of the column that shows its subtotals. */
  column?: string;
  /** In the row's own currency. */
  of: (row: Row) => Amount;
  /** In the reporting currency, where that is not simply `of` at today's rate. */
  converted?: (row: Row) => Amount;
  format?: (amount: Amount) => string;
  /** It is being worked out again. */
  stale?: boolean;
}

/** The reporting currency, and what multiplies an amount in each currency that has a rate into it. */
export interface Conversion {
  currency: string;
  factors: Partial<Record<string, number>>;
}

export interface Total {
  /** One for each sum. */
  amounts: (number | undefined)[];
  /** How many rows some sum leaves out. */
  omitted: number;
}

function convertedAmount<Row extends { currency: string }>(sum: Sum<Row>, row: Row, { factors }: Conversion): Amount {
  if (sum.converted) return sum.converted(row);
  const amount = sum.of(row);
  const factor = factors[row.currency];
  if (!amount) return amount;
  return factor === undefined ? undefined : amount * factor;
}

/** Without a `conversion`, the rows must be of one currency. */
export function totalOf<Row extends { currency: string }>(
  rows: readonly Row[],
  sums: readonly Sum<Row>[],
  conversion?: Conversion,
): Total {
  const omitted = new Set<Row>();
  const amounts = sums.map((sum) => {
    let total = 0;
    let absent = 0;
    for (const row of rows) {
      const amount = conversion ? convertedAmount(sum, row, conversion) : sum.of(row);
      if (amount === undefined) return undefined;
      if (amount === null) {
        absent++;
        omitted.add(row);
      } else total += amount;
    }
    return absent === rows.length ? undefined : total;
  });
  return { amounts, omitted: omitted.size };
}

export const formatSum = <Row>({ format = cash }: Sum<Row>, amount: Amount): string => format(amount);

/** "3 deals, 1 matured": the rows that `endedAs` names are counted apart. */
export function formatCount<Row>(rows: readonly Row[], noun: string, endedAs?: (row: Row) => string | false): string {
  const ended = new Map<string, number>();
  let open = 0;
  for (const row of rows) {
    const status = endedAs?.(row);
    if (status) ended.set(status, (ended.get(status) ?? 0) + 1);
    else open++;
  }
  const others = [...ended].sort().map(([status, count]) => `${cash(count)} ${status}`);
  return [pluralise(open, others.length > 0 ? `live ${noun}` : noun), ...others].join(', ');
}
