/** What every reader is given, and what it gives back beside its result. */
import { z } from 'zod';
import { InputError } from '../../basics/errors';
import { UNITS } from '../../basics/numbers';
import { dateSchema, shiftSchema, tenorSchema } from '../../checks/fields';
import { DAY_COUNTS } from '../../dates/day-count';
import { BUILT_IN_INDICES } from '../../indices/built-in';
import { indexSchema, type Indices } from '../../indices/indices';
import { STRIKE_BASES, type StrikeField } from '../../products/terms';
import { DATE_ORDERS } from '../text/date-text';

export const FILE_KINDS = ['curve', 'surface', 'fixings', 'trades', 'history', 'market', 'premiums'] as const;
export type FileKind = (typeof FILE_KINDS)[number];

/** What a linked file may hold: things that are replaced each time it is saved. */
export const LINKED_KINDS: readonly FileKind[] = ['curve', 'surface', 'premiums', 'fixings', 'market'];

export const STRIKE_KINDS = ['fixed', 'relative'] as const;

export const CURVE_FIGURES = ['par', 'zero', 'forward', 'discount'] as const;
export type CurveFigures = (typeof CURVE_FIGURES)[number];
export const COMPOUNDINGS = ['continuous', 'annual', 'semiannual', 'quarterly', 'monthly', 'simple'] as const;
export type Compounding = (typeof COMPOUNDINGS)[number];
export const TENOR_UNITS = ['years', 'months', 'days'] as const;
export const CONTRACT_TENORS = ['1M', '3M'] as const;

/** Answers to what a file may leave open. Each is also a flag of the command, in kebab case. */
export const readOptionsSchema = z.object({
  as: z.enum(FILE_KINDS).optional(),
  index: indexSchema.optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  unit: z.enum(UNITS).optional(),
  strikeUnit: z.enum(UNITS).optional(),
  strikes: z.enum(STRIKE_KINDS).optional(),
  strikeOn: z.enum(STRIKE_BASES).optional(),
  model: z.enum(['normal', 'black']).optional(),
  shift: shiftSchema.optional(),
  kind: z.enum(['cap', 'caplet']).optional(),
  shortEnd: tenorSchema.optional(),
  premiumsOf: z.enum(['caps', 'floors', 'otm']).optional(),
  yields: z.enum(['zero', 'par']).optional(),
  figures: z.enum(CURVE_FIGURES).optional(),
  compounding: z.enum(COMPOUNDINGS).optional(),
  dayCount: z.enum(DAY_COUNTS).optional(),
  tenorUnit: z.enum(TENOR_UNITS).optional(),
  contract: z.enum(CONTRACT_TENORS).optional(),
  column: z.string().max(200).optional(),
  sheet: z.string().max(200).optional(),
  encoding: z.string().max(40).optional(),
  party: z.string().max(200).optional(),
  /** The market's date; it also places a futures code's one-digit year. */
  asOf: dateSchema.optional(),
  /** Takes the place of the whole curve, surface or market, where an import would merge into it. */
  replace: z.boolean().optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema> & {
  /** Those of the market that the file is read for. */
  indices?: Indices;
  /** A strike that a table's trades may leave out, because it is about to be solved for. */
  solvingFor?: StrikeField | undefined;
};

/** A file that is read for no market may name the built-in indices alone. */
export const indicesFor = ({ indices }: ReadOptions): Indices => indices ?? BUILT_IN_INDICES;

const flagOf = (option: keyof ReadOptions): string =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The file can be read in more than one way. The window asks; the command names the flag. */
export class Ambiguity extends InputError {
  /** What the file was being read as. */
  about: FileKind | undefined;

  constructor(
    readonly question: string,
    readonly option: keyof ReadOptions,
    readonly choices: readonly string[],
  ) {
    super(`${question} Say which with ${flagOf(option)} ${choices.join('|')}`);
  }
}

export interface Row {
  /** From 1, as a spreadsheet would number it. */
  line: number;
  /** Trimmed, and made plain. */
  cells: string[];
  /** As saved, for free text. */
  raw: string[];
}

export interface RowFate {
  row: number;
  fate: 'skipped' | 'refused';
  why: string;
}

/** Accounts for every row supplied: each is used, skipped or refused, and the last two say why. */
export class Ledger {
  readonly fates: RowFate[] = [];
  readonly notes: string[] = [];
  /** What each column was taken as, by its heading; a column with none is named by its place. */
  readonly columns = new Map<string, string>();
  /** The text of the file's comment lines, which may say what it holds. */
  readonly comments: string[] = [];
  /** The book that a table gives for each of its trades. */
  readonly books = new Map<object, string>();
  used = 0;
  /** The number of each row that `take` accepted, in order. */
  readonly usedRows: number[] = [];
  /** The trade id in each row of a table, by row number, so that a refused row can be named. */
  readonly ids = new Map<number, string>();
  /** The date on which a curve's discount factors are 1, if they were counted from one. */
  countedFrom: string | undefined;
  /** The day that the file says its quotes are of. */
  quotedOn: string | undefined;

  /** `meaning` completes "taken as …": "par OIS rates, in percent". */
  took(heading: string, meaning: string): void {
    this.columns.set(heading, meaning);
  }

  skip(row: Pick<Row, 'line'>, why: string): void {
    this.fates.push({ row: row.line, fate: 'skipped', why });
  }

  refuse(row: Pick<Row, 'line'>, why: string): void {
    this.fates.push({ row: row.line, fate: 'refused', why });
  }

  /** Takes back a row that was counted as used, once the rows around it show it to be wrong. */
  withdraw(row: Pick<Row, 'line'>, why: string): void {
    this.used--;
    this.refuse(row, why);
  }

  /** `read` returns a reason to skip the row, or throws one to refuse it. */
  take(row: Pick<Row, 'line'>, read: () => string | undefined): void {
    try {
      const skipped = read();
      if (skipped !== undefined) return this.skip(row, skipped);
      this.used++;
      this.usedRows.push(row.line);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof Ambiguity) throw error;
      this.refuse(row, error.message);
    }
  }

  with(fate: RowFate['fate']): RowFate[] {
    return this.fates.filter((entry) => entry.fate === fate).sort((a, b) => a.row - b.row);
  }
}

export const NO_QUOTE = 'no quote';
