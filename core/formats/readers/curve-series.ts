/** Detection: one curve out of a sheet that holds several, in blocks, in columns or under a key column. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { IndexName, Indices } from '../../indices/indices';
import { proposeColumn } from '../mapping/propose';
import { cellAt, headingWord, indexIn, isNumeric, isSummary, isUnitsRow, type TableLayout } from '../table/layout';
import { isDate } from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import type { TableRow } from '../table/row-log';
import { cellsIn } from '../table/value-column';
import { isInstrument, ratesIn, sharesCurve } from './curve-labels';
import { valueKindsNamed, type CurveSearch } from './curve-value-kind';

/** Of the rates that each part of a sheet names, whether it fits the index; one that names none does. */
function fitting(named: (IndexName[] | undefined)[], exactly: boolean, options: ReadOptions): boolean[] {
  const { index } = options;
  const known = named.filter((names) => names !== undefined);
  const indices = indicesFor(options);
  const fits = (names: IndexName[], one: IndexName): boolean =>
    exactly && known.some((other) => other.includes(one)) ? names.includes(one) : sharesCurve(names, one, indices);
  if (index) return named.map((names) => !names || fits(names, index));
  const all = [...new Set(known.flat())];
  if (all.length > 1 && !all.some((one) => known.every((names) => names.includes(one))))
    throw new AmbiguityError('The file holds more than one curve.', 'index', all);
  return named.map((names) => all.length === 0 || names?.length !== 0);
}

function chosen(search: CurveSearch, names: string[]): number {
  const at = names.findIndex((name) => name.toLowerCase() === search.options.column?.toLowerCase());
  if (at < 0) throw new AmbiguityError('More than one of its curves could be meant.', 'column', names.slice(0, 50));
  search.options = { ...search.options, column: undefined };
  return at;
}

interface Section {
  caption: TableRow[];
  data: TableRow[];
}

const MAX_SECTIONS = 200;
const wordsOf = (rows: TableRow[]): string => rows.flatMap(({ cells }) => cells).join(', ');

/** Runs of data, each with the text above it. Several may make one curve, as deposits, futures and swaps do. */
function sectionsOf(rows: TableRow[]): Section[] {
  const sections: Section[] = [{ caption: [], data: [] }];
  for (const row of rows) {
    const { caption, data } = sections[sections.length - 1];
    const isData = row.cells.length > 1 && (row.cells.some(isNumeric) || isInstrument(row.cells[0]));
    if (isData) data.push(row);
    else if (data.length === 0) caption.push(row);
    else sections.push({ caption: [row], data: [] });
  }
  return sections.filter(({ data }) => data.length > 0);
}

/** Whether two sections give different figures for one label, or are headed as different kinds of figure. */
function clash(a: Section, b: Section): boolean {
  const labelOf = ({ cells }: TableRow): string => cells.filter((cell, n) => n === 0 || !isNumeric(cell)).join();
  const figures = new Map(a.data.map((row) => [labelOf(row), row.cells.join()]));
  const [first = 'par', second = first] = [a, b].map(({ caption }) => valueKindsNamed(wordsOf(caption)).at(0));
  return (
    (first !== second && [first, second].some((kind) => kind === 'zero' || kind === 'discount')) ||
    b.data.some((row) => (figures.get(labelOf(row)) ?? row.cells.join()) !== row.cells.join())
  );
}

/** The rows of the one curve wanted, where several are stacked. */
export function selectBlock(rows: TableRow[], search: CurveSearch): TableRow[] {
  const sections = sectionsOf(rows);
  if (sections.length < 2 || sections.length > MAX_SECTIONS) return rows;
  const { index, figures } = search.options;
  const indices = indicesFor(search.options);
  let inherited: IndexName[] | undefined;
  const titles = sections.map(({ caption }) => wordsOf(caption.filter((row) => !isSummary(row))));
  const named = titles.map((title) => (inherited = ratesIn(title, indices) ?? inherited));
  const clashes = sections.map((section, n) => n > 0 && clash(sections[n - 1], section));
  const fits = fitting(named, clashes.includes(true), search.options);
  const runs: number[][] = [];
  for (const n of sections.keys())
    if (fits[n] && fits[n - 1] && !clashes[n]) runs.at(-1)?.push(n);
    else if (fits[n]) runs.push([n]);
  if (runs.length === 0) throw new InputError(`none of its tables is headed as a curve of ${index ?? 'a known index'}`);
  if (runs[0].length === sections.length) return rows;
  const captionOf = (run: number[]): string => wordsOf(sections[run[0]].caption);
  const preferred = [
    (run: number[]): boolean => run.some((n) => named[n]),
    (run: number[]): boolean => (valueKindsNamed(captionOf(run)).at(0) ?? 'par') === figures,
  ].reduce((left, test) => (left.some(test) ? left.filter(test) : left), runs);
  const names = preferred.map(([n]) => `row ${sections[n].data[0].line}`);
  const run = preferred[names.length > 1 ? chosen(search, names) : 0];
  const [{ caption, data }, ...rest] = run.map((n) => sections[n]);
  const earlier = sections.slice(0, run[0]).flatMap((section) => section.caption);
  const isHeader = (row: TableRow): boolean => row.cells.length > 1 && !isUnitsRow(row);
  const shared = caption.some(isHeader) ? [] : earlier.filter(isHeader).slice(-1);
  search.mayNotBePar = valueKindsNamed(wordsOf(earlier)).some((kind) => kind !== 'par') && rest.length === 0;
  const block = [...caption, ...shared, ...data, ...rest.flatMap((section) => [...section.caption, ...section.data])];
  if (run.at(-1) !== sections.length - 1) search.draft.lastRow = block[block.length - 1].line;
  return block;
}

const SERIES = /^(curve|index|series|benchmark|reference|ccy|currency)(name|id)?$/;
const DESCRIPTION = /name|ticker|symbol|code|product|contract|instrument|description|underlying|security/;
const OWN_DATE = /^(asof|valuation|curve|trade|quote|business|cob|close|pricing|base)(date)?$/;
const KIND = /^((rate|quote|value|curve|data)?type|measure|series|field|kind)$/;

/** Maps the columns that say which curve, day or kind of figure a row is of. What the rows left say joins the title. */
export function selectSeries(layout: TableLayout, byTenor: boolean, search: CurveSearch): TableLayout {
  const { header, key } = layout;
  const indices = indicesFor(search.options);
  let { body, title } = layout;
  for (const [n, heading] of header?.cells.entries() ?? []) {
    const { index, figures } = search.options;
    const word = headingWord(heading);
    if (![SERIES, DESCRIPTION, OWN_DATE, KIND, /^date$/].some((pattern) => pattern.test(word))) continue;
    const data = body.filter((row) => (byTenor ? isInstrument : isDate)(cellAt(row, key)));
    const values = [...new Set(cellsIn(data, [n]))].filter(Boolean);
    const repeats = new Set(cellsIn(data, [key])).size < data.length;
    if (values.length === 0 || (n === key && (byTenor || !repeats))) continue;
    if (values.every(isDate)) {
      const isOwn = word === 'date' && byTenor && (repeats || (values.length === 1 && data.length > 1));
      if ((!isOwn && !OWN_DATE.test(word)) || search.draft.columns.some(({ role }) => role === 'curveDate')) continue;
      proposeColumn(search.draft, header, n, 'curveDate');
      continue;
    }
    const kinds = values.map((value) => valueKindsNamed(value).at(0));
    const named = values.slice(0, 2000).map((value) => ratesOfKey(value, word, indices));
    let kept: string[];
    if (KIND.test(word) && !named.some(Boolean) && kinds.every((kind) => kind !== undefined)) {
      const distinct = [...new Set(kinds)];
      if (!figures && distinct.length > 1)
        throw new AmbiguityError('The file holds more than one kind of figure.', 'figures', distinct);
      kept = values.filter((_, at) => distinct.length === 1 || kinds[at] === figures);
    } else if (SERIES.test(word)) {
      const fits = fitting(named, true, search.options);
      kept = values.filter(
        (_, at) => fits[at] && !(repeats && !named[at] && named.some((names, m) => names && fits[m])),
      );
      const keys = data.filter((row) => kept.includes(cellAt(row, n))).map((row) => [cellAt(row, key), cellAt(row, n)]);
      if (new Set(keys.map(String)).size > new Map(keys.map(([label]) => [label, 0])).size) {
        kept = [kept[chosen(search, kept)]];
        search.mayNotBePar = !indexIn(kept[0], indices);
      }
    } else {
      // A description may name a rate that the curve is only built from, so its currency alone counts.
      const currency = index && indices.currencyOf(index);
      const isForeign = (names: IndexName[] = []): boolean =>
        names.length > 0 && names.every((name) => indices.currencyOf(name) !== currency);
      if (!index || !named.some(isForeign)) continue;
      kept = values.filter((_, at) => !isForeign(named[at]));
    }
    if (kept.length === 0)
      throw new InputError(`it holds ${values.slice(0, 5).map(quoted).join(', ')}, and not ${index ?? figures ?? ''}`);
    const dropped = new Set(values);
    for (const value of kept) dropped.delete(value);
    body = body.filter((row) => !dropped.has(cellAt(row, n)));
    proposeColumn(search.draft, header, n, 'key', dropped.size > 0 ? { keep: [...new Set(cellsIn(body, [n]))] } : {});
    title += `, ${kept.slice(0, 20).join(', ')}`;
  }
  return { ...layout, body, title };
}

const ratesOfKey = (cell: string, heading: string, indices: Indices): IndexName[] | undefined =>
  ratesIn(cell, indices) ?? (/^(ccy|currency)$/.test(heading) && /^[A-Z]{3}$/.test(cell) ? [] : undefined);
