/** A table's rows, and the record of what became of each. */
import { InputError } from '../../basics/errors';
import type { MappingDraft } from './mapping';
import { AmbiguityError } from './read-options';

export interface TableRow {
  /** From 1, as a spreadsheet would number it. */
  line: number;
  /** Trimmed and normalised. */
  cells: string[];
  /** As saved, for free text. */
  raw: string[];
}

export interface RowOutcome {
  row: number;
  fate: 'skipped' | 'refused';
  why: string;
}

/** Accounts for every row supplied: each is used, skipped or refused, and the last two say why. */
export class RowLog {
  readonly outcomes: RowOutcome[] = [];
  readonly notes: string[] = [];
  /** What each column was taken as, by its heading; a column with none is named by its place. */
  readonly columns = new Map<string, string>();
  /** The text of the file's comment lines, which may say what it holds. */
  readonly comments: string[] = [];
  /** The book that a table gives for each of its trades. */
  readonly books = new Map<object, string>();
  /** How a table was read. */
  mapping: MappingDraft | undefined;
  /** What a text file was decoded as. A mapping holds an encoding only if the user chose it, for tomorrow's file may differ. */
  encoding: string | undefined;
  used = 0;
  /** The number of each row that `take` accepted, in order. */
  readonly usedRows: number[] = [];
  /** The trade id in each row of a table, by row number, so that a refused row can be named. */
  readonly ids = new Map<number, string>();
  /** The date on which a curve's discount factors are 1, if they were counted from one. */
  referenceDate: string | undefined;
  /** The day that the file says its quotes are of. */
  quotedOn: string | undefined;

  /** `meaning` completes "taken as …": "par OIS rates, in percent". */
  recordColumn(heading: string, meaning: string): void {
    this.columns.set(heading, meaning);
  }

  skip(row: Pick<TableRow, 'line'>, why: string): void {
    this.outcomes.push({ row: row.line, fate: 'skipped', why });
  }

  refuse(row: Pick<TableRow, 'line'>, why: string): void {
    this.outcomes.push({ row: row.line, fate: 'refused', why });
  }

  /** Refuses a row that was counted as used, once the rows around it show it to be wrong. */
  refuseUsed(row: Pick<TableRow, 'line'>, why: string): void {
    this.used--;
    this.refuse(row, why);
  }

  /** `read` returns a reason to skip the row, or throws one to refuse it. */
  processRow(row: Pick<TableRow, 'line'>, read: () => string | undefined): void {
    try {
      const skipped = read();
      if (skipped !== undefined) return this.skip(row, skipped);
      this.used++;
      this.usedRows.push(row.line);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof AmbiguityError) throw error;
      this.refuse(row, error.message);
    }
  }

  rowsWith(fate: RowOutcome['fate']): RowOutcome[] {
    return this.outcomes.filter((entry) => entry.fate === fate).sort((a, b) => a.row - b.row);
  }
}

export const NO_QUOTE = 'no quote';
