/** Which of the saved mappings, if any, a file is read by. */
import { attempt, InputError, memoise } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { nonEmptyRows } from '../table/layout';
import type { Mapping } from '../table/mapping';
import { flagOf, indicesFor, type ReadOptions } from '../table/read-options';
import { RowLog } from '../table/row-log';
import type { Sheet } from '../table/workbook';
import { fitMapping, requireSameStatements } from './fit';
import { isSameText } from './landmarks';
import type { SavedMapping } from './schema';
import { mappedOptions, type SourceTable } from './source-table';

export interface SavedMappings {
  /** A file that it does not fit is refused. */
  layout?: SavedMapping | undefined;
  /** With no `layout`, the first that fits both the file and the options is used. */
  remembered?: SavedMapping[] | undefined;
}

/** The flag that asks for another reading than the mapping's. */
export function conflictingFlag(
  saved: SavedMapping,
  given: ReadOptions & { loanTable?: string | undefined },
): string | undefined {
  const { as = given.loanTable, column, unit } = given;
  if (as && as !== saved.as) return '--as';
  if (column !== undefined && !saved.columns.some(({ heading }) => isSameText(heading, column))) return '--column';
  if (unit && unit !== saved.options.unit && saved.columns.some((one) => one.unit && one.unit !== unit))
    return '--unit';
  const own: Record<string, unknown> = saved.options;
  const differing = Object.entries(mappedOptions(given)).find(
    ([name, value]) => own[name] !== undefined && !isSameText(JSON.stringify(own[name]), JSON.stringify(value)),
  );
  return differing && flagOf(differing[0]);
}

/** A remembered mapping that was not used only because the title states something else, and what that is. */
export function passedOver({
  rows,
  sheet,
  options,
  rowLog,
}: SourceTable): { mapping: Mapping; why: string } | undefined {
  if (options.mapping) return undefined;
  const indices = indicesFor(options);
  for (const saved of options.remembered ?? []) {
    if (conflictingFlag(saved, options)) continue;
    const mapping = attempt(() => fitMapping({ ...saved, title: undefined }, rows, rowLog.comments, indices));
    if (mapping instanceof InputError) continue;
    const refusal = attempt(() => fitMapping(saved, rows, rowLog.comments, indices));
    if (refusal instanceof InputError)
      return { mapping: { ...mapping, options: { ...mapping.options, sheet } }, why: refusal.message };
  }
  return undefined;
}

/** `sheetsIn` gives the file's sheets as that encoding reads them. A text file has one, with no name. */
export function chooseSaved(
  sheetsIn: (encoding: string | undefined) => Sheet[],
  options: ReadOptions & SavedMappings,
): { saved: SavedMapping; mapping: Mapping } | undefined {
  const indices = indicesFor(options);
  const tableOf = memoise((sheet: Sheet) => {
    const rowLog = new RowLog();
    return { rows: nonEmptyRows(sheet.rows, rowLog), comments: rowLog.comments };
  });

  function fitSheet(saved: SavedMapping, sheet: Sheet): Mapping {
    const { rows, comments } = tableOf(sheet);
    const mapping = fitMapping(saved, rows, comments, indices);
    if (sheet.name && saved.options.sheet)
      requireSameStatements('sheet’s name', saved.options.sheet, sheet.name, indices);
    return { ...mapping, options: { ...mapping.options, sheet: sheet.name || undefined } };
  }

  function fit(saved: SavedMapping): Mapping {
    const sheets = sheetsIn(saved.options.encoding ?? options.encoding);
    const wanted = options.sheet ?? saved.options.sheet ?? '';
    const named = sheets.find(({ name }) => isSameText(name, wanted));
    if (named) return fitSheet(saved, named);
    if (options.sheet !== undefined) throw new InputError(`it has no sheet ${quoted(wanted)}`);
    // A sheet may be named for its day.
    const results = sheets.map((sheet) => attempt(() => fitSheet(saved, sheet)));
    const fitting = results.filter((result) => !(result instanceof InputError));
    if (fitting.length > 1) throw new InputError('the layout fits more than one of its sheets; say which with --sheet');
    const result = fitting.at(0) ?? results.at(0) ?? new InputError('it is empty');
    if (result instanceof InputError) throw result;
    return result;
  }

  if (options.layout) return { saved: options.layout, mapping: fit(options.layout) };
  for (const saved of options.remembered ?? []) {
    const mapping = conflictingFlag(saved, options) ? undefined : attempt(() => fit(saved));
    if (mapping && !(mapping instanceof InputError)) return { saved, mapping };
  }
  return undefined;
}
