/** A broker's run of at-the-money straddles in basis points upfront: `1x2 38/40`, `6mx18m 31`, `5y 312/18`. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { check } from '../../checks/check';
import { offsetSchema, tenorSchema } from '../../checks/fields';
import { tenorYears } from '../../dates/tenor';
import { MAX_STRADDLES, straddleName, type Straddle } from '../../vols/schema';
import { MappedTable } from '../mapping/apply';
import { proposeColumn } from '../mapping/propose';
import { emptyDraft } from '../mapping/read-table';
import type { MappingDraft, Role } from '../table/mapping';
import { isMissing, isSummary, nonEmptyRows } from '../table/layout';
import { midOf } from '../table/notation';
import type { ReadOptions } from '../table/read-options';
import { NO_QUOTE, RowLog, type TableRow } from '../table/row-log';
import { readTenor } from '../text/date-text';

const COUNT = String.raw`\d{1,3}(?:\.\d{1,2})?`;
const UNIT = String.raw`(?: ?(?:years?|yrs?|y|months?|mths?|mos?|m))`;
const TERM = new RegExp(
  String.raw`(?<![\w.])(?:(${COUNT}${UNIT}?) ?[x×*] ?(${COUNT}${UNIT}?)|(${COUNT}${UNIT}))(?![\w.])`,
  'gi',
);
const FILLER = /\b(atmf?|strad(dle)?s?|strd|c\/f|cfs|mid|upfront|at)\b|[:@=|]/gi;
const PRICE = /^(\d+(?:[.,]\d+)?) ?(%|bps?|c)?(?:( ?[/-] ?| )(\d+(?:[.,]\d+)?) ?(%|bps?|c)?)?$/i;
const BP_IN = { bp: 1, percent: 100, decimal: 1e4 } as const;
const LONGEST_LINE = 2000;

const textOf = ({ cells }: Pick<TableRow, 'cells'>): string =>
  cells.join(' ').slice(0, LONGEST_LINE).replace(/\s+/g, ' ').trim();
const termsIn = (text: string): RegExpExecArray[] => [...text.matchAll(TERM)];
const isQuoteLine = (text: string): boolean => termsIn(text).at(0)?.index === 0;
const titleOf = (lines: string[]): string => lines.slice(0, Math.max(0, lines.findIndex(isQuoteLine))).join(' ');

/** Each marks the column where a line of the run starts. A two-way run must have both sides of every quote. */
export const RUN_ROLES: Record<string, Role> = {
  run: { label: 'Straddles’ terms and premiums, from here on', type: 'rate' },
  twoWayRun: { label: 'Straddles’ terms, bids and asks, from here on', type: 'rate' },
};

/** By its words, or by terms such as 1x2 and 2x5, which no FRA has. */
export function isStraddleRun(rows: TableRow[], { as }: ReadOptions): boolean {
  const lines = rows.slice(0, 20).map(textOf);
  if (/swaption|\bfras?\b|\bvol|\bstrike/i.test(titleOf(lines)) || !lines.some(isQuoteLine)) return false;
  if (/\bstrad(dle)?s?\b/i.test(lines.join(' '))) return true;
  const forwards = lines.flatMap((line) => /^(\d+) ?[x×] ?(\d+) (\d+)/i.exec(line)?.slice(1).join(' ') ?? []);
  return forwards
    .map((line) => line.split(' ').map(Number))
    .some(([from, to, figure]) => to > from && figure >= 15 && (as !== undefined || (to - from) % 3 !== 0));
}

/** A bare number is in years, unless the other end says months. */
function termOf([whole, from, to, spot]: RegExpExecArray): Pick<Straddle, 'start' | 'end'> {
  if (spot) return { start: '0M', end: check(tenorSchema, readTenor(spot)) };
  const unit = /m/i.test(to) ? 'm' : 'y';
  const [start, end] = [from, to].map((text) => check(offsetSchema, readTenor(/\d$/.test(text) ? text + unit : text)));
  if (tenorYears(end) <= tenorYears(start))
    throw new InputError(`${quoted(whole)} must end after it starts: 2x5 runs from year 2 to year 5`);
  return { start: tenorYears(start) === 0 ? '0M' : start, end };
}

/** The offer may drop its leading digits: 312/18 is 312/318, and 398/02 is 398/402. */
function offerOf(bid: number, text: string): number {
  const offer = Number(text);
  const modulus = 10 ** text.split('.')[0].length;
  if (bid < modulus) return offer;
  const whole = Math.floor(bid / modulus) * modulus + offer;
  const next = whole < bid ? whole + modulus : whole;
  return next < 1.1 * bid ? next : offer;
}

function premiumOf(text: string, scale: number): number {
  const match = PRICE.exec(text);
  if (!match) throw new InputError(`${quoted(text)} is not a premium such as 39, or a two-way such as 38/40`);
  if (/,\d{3}(?!\d)/.test(text)) throw new InputError(`the comma in ${quoted(text)} is not clear; leave it out`);
  const bid = Number(match[1].replace(',', '.'));
  const second = match.at(4)?.replace(',', '.');
  let offer = bid;
  if (second) offer = match[3] === ' ' ? Number(second) : offerOf(bid, second);
  if (offer < bid) throw new InputError(`${quoted(text)} has its bid above its offer`);
  if (offer > 1.5 * bid) throw new InputError(`${quoted(text)} is too wide to be a bid and an offer`);
  const suffixes = [match.at(2), match.at(5)].filter(Boolean);
  if (new Set(suffixes.map((suffix) => suffix === '%')).size > 1) throw new InputError(`${quoted(text)} mixes units`);
  const own = suffixes[0] === '%' ? BP_IN.percent : BP_IN.bp;
  const premiumBp = midOf([bid, offer].map((side) => side * (suffixes.length > 0 ? own : scale)));
  if (!(premiumBp > 0 && premiumBp <= 1e4)) throw new InputError(`${quoted(text)} cannot be a straddle’s premium`);
  return premiumBp;
}

/** Returns the run's title. */
export function proposeRun(rows: TableRow[], draft: MappingDraft, options: ReadOptions): string {
  const title = titleOf(rows.slice(0, 20).map(textOf));
  if (/swaption|wedge|\bvols?\b|running/i.test(title))
    throw new InputError('it is not headed as cap and floor straddles in basis points upfront');
  const hasQuote = (text: string): boolean =>
    isQuoteLine(text) || /\d ?[x×] ?\d|\d\/\d+$/i.test(text.replace(/(?<!\d)\d+\/\d+\/\d+/, ''));
  draft.firstRow = rows.find((row) => hasQuote(textOf(row)))?.line ?? Infinity;
  const role = /\b(bid|ask|offer)\b/i.test(title) && !/\bmid\b/i.test(title) ? 'twoWayRun' : 'run';
  proposeColumn(draft, undefined, 0, role, { unit: options.unit ?? (/%|percent/i.test(title) ? 'percent' : 'bp') });
  return title;
}

/** A two-way gives its mid. A line may hold several quotes. */
export function readStraddles(table: MappedTable, rowLog: RowLog): Straddle[] {
  const twoWay = table.has('twoWayRun');
  const { column = 0, unit = table.options.unit ?? 'bp' } = table.columnsOf(twoWay ? 'twoWayRun' : 'run').at(0) ?? {};
  const run = new Map<string, Straddle>();
  for (const row of table.rows) {
    rowLog.processRow(row, () => {
      const text = textOf({ cells: row.cells.slice(column) });
      if (!isQuoteLine(text)) {
        if (isSummary(row) || !/\d/.test(text)) return 'a note';
        throw new InputError(`${quoted(text)} does not start with a term such as 1x2 or 5y`);
      }
      if (text.length >= LONGEST_LINE - 1) throw new InputError('it is too long for a line of a run');
      const quotes = termsIn(text).flatMap((term, n, terms) => {
        const price = text
          .slice(term.index + term[0].length, terms.at(n + 1)?.index)
          .replace(FILLER, ' ')
          .replace(/\s+/g, ' ')
          .replace(/^ |(?<![,; ]{2})[,; ]+$/g, '');
        if (isMissing(price) && terms.length === 1) return [];
        if (twoWay && /^[\d.,]+\D*$/.test(price)) throw new InputError('it has only one side of a bid and ask');
        return [{ ...termOf(term), premiumBp: premiumOf(price, BP_IN[unit]) }];
      });
      for (const quote of quotes) {
        const name = straddleName(quote);
        if ((run.get(name) ?? quote).premiumBp !== quote.premiumBp)
          throw new InputError(`${name} is there twice, with different premiums`);
        if (run.size === MAX_STRADDLES) throw new InputError(`a run takes at most ${MAX_STRADDLES} straddles`);
        run.set(name, quote);
      }
      return quotes.length > 0 ? undefined : NO_QUOTE;
    });
  }
  return [...run.values()];
}

/** A typed or pasted run. One bad line refuses it. */
export function readStraddleRun(text: string): Straddle[] {
  const rowLog = new RowLog();
  const lines = text.split(/\r\n?|\n/).map((line) => [line]);
  const rows = nonEmptyRows(lines, rowLog);
  const draft = emptyDraft('surface');
  proposeRun(rows, draft, {});
  const run = readStraddles(new MappedTable(rows, draft, RUN_ROLES, {}, rowLog), rowLog);
  const refused = rowLog.rowsWith('refused').at(0);
  if (refused) throw new InputError(`Line ${refused.row}: ${refused.why}`);
  if (run.length === 0) throw new InputError('Give a run of straddles in basis points, such as 1x2 38/40');
  return run;
}
