/** A grid of vols, or of premiums, with its model, kind and unit inferred from the title and the magnitudes. */
import { InputError } from '../../basics/errors';
import { UNITS, type Unit } from '../../basics/numbers';
import { percent, quoted } from '../../basics/text';
import { VOL_CEILING, type VolModel } from '../../checks/fields';
import type { IndexName } from '../../indices/indices';
import type { QuotedPremiumGrid } from '../../vols/from-premiums';
import { straddlesOnly, type SurfaceData } from '../../vols/schema';
import { cellAt, checkIndex, findColumn, inferIndex, isNumeric } from '../table/layout';
import { readQuoteValue, statedUnit, surveyMagnitudes, UNIT_LABELS, unitNote } from '../table/notation';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { tenorIn } from '../text/date-text';
import { indexNamed } from '../text/names';
import { readRate } from '../text/numbers';
import { allEntries, findGrid, readGrid, recordColumns, type GridShape } from './grid';
import { rejectNonVols, rejectSwaptionMatrix, withoutAtmStrikes } from './grid-checks';
import { inferStrikes } from './grid-strikes';
import { noteQuoteDate } from './quote-date';
import { isStraddleRun, readStraddles, runTitle } from './straddles';
import { tabulateKeyedVols } from './vol-keys';

const SIZE: Record<Unit, number> = { decimal: 1, percent: 0.01, bp: 1e-4 };
/** The range in which a grid's typical vol can lie. The two do not overlap, so a vol of known unit shows its model. */
const PLAUSIBLE: Record<VolModel, [number, number]> = { normal: [0.0003, 0.03], black: [0.03, 3] };

function inferModelAndUnit(shape: GridShape, options: ReadOptions, notes: string[]): { model: VolModel; unit: Unit } {
  const words = shape.words.toLowerCase();
  const { typical, example, suffixed } = surveyMagnitudes(allEntries(shape).map(({ cell }) => cell));
  const normal = /normal|bachelier|nvol|bpvol/.test(words) ? 'normal' : undefined;
  const named = /log-? ?normal|black|shifted|\b(ln|sln)\b/.test(words) ? 'black' : normal;
  const stated = options.model ?? named ?? (options.shift ? 'black' : undefined);
  const statedIn =
    options.unit ??
    statedUnit(words) ??
    (typical === undefined || (suffixed && Math.abs(Math.log10(typical / suffixed.typical)) < 1)
      ? suffixed?.unit
      : undefined);
  if (stated && statedIn) return { model: stated, unit: statedIn };
  const size = typical ?? suffixed?.typical ?? 0;
  // Black vols are never quoted in basis points.
  const candidates = (stated ? [stated] : (['normal', 'black'] as const)).flatMap((model) =>
    (statedIn ? [statedIn] : UNITS)
      .filter(
        (unit) =>
          size * SIZE[unit] > PLAUSIBLE[model][0] &&
          size * SIZE[unit] <= PLAUSIBLE[model][1] &&
          !(model === 'black' && unit === 'bp'),
      )
      .map((unit) => ({ model, unit })),
  );
  if (candidates.length === 1) {
    if (!statedIn) notes.push(unitNote('Vols', candidates[0].unit));
    return candidates[0];
  }
  if (!stated)
    throw new AmbiguityError(`Vols such as ${quoted(example)} could be normal or Black.`, 'model', ['normal', 'black']);
  throw new AmbiguityError(`The unit of vols such as ${quoted(example)} is not clear.`, 'unit', UNITS);
}

/** From the option, a title such as "3M up to 2Y", or a column that names each row's index. */
function shortEndOf(
  { words, layout }: Pick<GridShape, 'words'> & Partial<GridShape>,
  index: IndexName,
  options: ReadOptions,
): SurfaceData['shortEnd'] {
  const column = findColumn(layout?.header, /^(index|freq|frequency|vs)$/);
  const marked = layout?.body.findLast((row) => /\b3 ?m\b|3m$/i.test(cellAt(row, column)));
  const upTo =
    options.shortEnd ??
    tenorIn(
      /3 ?m\b[^,;]{0,12}?(?:up ?to|until|<=|≤|to) ?(\d+ ?[ym])/i.exec(words)?.[1] ?? cellAt(marked, layout?.key ?? 0),
    );
  const quarterly = indexNamed(index.replace(/6M$/, '3M'), indicesFor(options));
  if (!upTo) return undefined;
  if (quarterly && quarterly !== index) return { index: quarterly, upTo };
  if (options.shortEnd) throw new InputError(`a short end on 3M applies to a grid on a 6M index, not ${index}`);
  return undefined;
}

/** With the corner cell, and without the strikes, which could be taken for a year. */
const titleOf = ({ layout }: GridShape): string => `${layout.title}, ${cellAt(layout.header, layout.key)}`;

function gridIndex(shape: GridShape, options: ReadOptions): IndexName {
  const index = inferIndex(shape.words, options);
  checkIndex(shape.words, index, indicesFor(options));
  return index;
}

function readRun(rows: TableRow[], options: ReadOptions, rowLog: RowLog): SurfaceData {
  const words = runTitle(rows);
  const index = inferIndex(words, options);
  checkIndex(words, index, indicesFor(options));
  const shortEnd = shortEndOf({ words }, index, options);
  noteQuoteDate(words, options, rowLog);
  const straddles = readStraddles(rows, options, rowLog);
  rowLog.notes.push(
    'Taken as at-the-money straddles, paid upfront; 2x5 runs from year 2 to year 5, and a two-way gives its mid.',
  );
  const { model = options.shift ? 'black' : 'normal', shift } = options;
  return { index, model, ...(shift ? { shift } : {}), ...straddlesOnly(straddles), ...(shortEnd ? { shortEnd } : {}) };
}

export function readSurface(table: TableRow[], given: ReadOptions, rowLog: RowLog): SurfaceData {
  if (isStraddleRun(table, given)) return readRun(table, given, rowLog);
  const top = table.slice(0, 3).flatMap(({ cells }) => cells);
  if (top.some((cell) => /straddle/i.test(cell)) && !top.some((cell) => /vol|normal|black/i.test(cell)))
    throw new InputError('it is headed as straddles: give each a term such as 1x2, then its premium, and no strike');
  const { rows, options } = tabulateKeyedVols(table, given, rowLog);
  rejectSwaptionMatrix(rows, options);
  const shape = withoutAtmStrikes(findGrid(rows, options), rowLog);
  rejectNonVols(shape);
  noteQuoteDate(titleOf(shape), options, rowLog);
  const index = gridIndex(shape, options);
  const strikes = inferStrikes(shape, options, rowLog.notes);
  const { model, unit } = inferModelAndUnit(shape, options, rowLog.notes);
  const titled = /shift(?:ed)?\D{0,12}?(\d[\d.,]* ?(?:%|bps?))|(\d[\d.,]* ?(?:%|bps?)) shift/i.exec(shape.words);
  const shift = options.shift ?? (titled ? readRate(titled[1] ?? titled[2]) : undefined);
  if (model === 'normal' && options.shift) throw new InputError('a shift applies to Black vols only');
  const { values, atm, ...axes } = readGrid(strikes.shape, strikes.unit, rowLog, (cell) => {
    const vol = readQuoteValue(cell, unit);
    if (vol <= 0 || vol > VOL_CEILING[model])
      throw new InputError(`${quoted(cell)} cannot be a ${model} vol; leave a missing quote blank`);
    return vol;
  });
  if (
    model === 'black' &&
    shift === undefined &&
    (/shifted|\bsln\b/i.test(shape.words) || (!strikes.relative && axes.strikes[0] <= 0))
  ) {
    throw new AmbiguityError('These Black vols need a shift, and the file does not give it.', 'shift', [
      '0.01',
      '0.02',
      '0.03',
    ]);
  }
  const kind = options.kind ?? (/caplet|floorlet|optionlet|forward vol/i.test(shape.words) ? 'caplet' : 'cap');
  recordColumns(shape, `${model === 'normal' ? 'normal' : 'Black'} ${kind} vols, in ${UNIT_LABELS[unit]}`, rowLog);
  const shortEnd = kind === 'cap' ? shortEndOf(shape, index, options) : undefined;
  rowLog.notes.push(
    `Taken as ${kind === 'cap' ? 'flat cap vols, to be stripped' : 'caplet vols'} (--kind), in ${model === 'normal' ? 'normal' : `Black terms with ${shift ? `a shift of ${percent(shift)}` : 'no shift'}`}${model === 'normal' ? ' terms' : ''}.`,
  );
  if (kind === 'cap' && indicesFor(options).get(index).frequency === '6M') {
    rowLog.notes.push(
      shortEnd
        ? `Caps up to ${shortEnd.upTo} are on ${shortEnd.index}.`
        : 'Every tenor is on 6M. Brokers often quote up to 2Y on 3M: if so, say so (--short-end 2Y).',
    );
  }
  return {
    index,
    kind,
    model,
    ...(model === 'black' && shift ? { shift } : {}),
    ...axes,
    ...(strikes.relative && { relative: true }),
    vols: values,
    ...(atm ? { atm } : {}),
    ...(shortEnd ? { shortEnd } : {}),
  };
}

export function readPremiums(rows: TableRow[], options: ReadOptions, rowLog: RowLog): QuotedPremiumGrid {
  rejectSwaptionMatrix(rows, options);
  const shape = findGrid(rows, options);
  const index = gridIndex(shape, options);
  noteQuoteDate(titleOf(shape), options, rowLog);
  const cells = allEntries(shape)
    .map(({ cell }) => cell)
    .filter(isNumeric);
  const { typical, example, suffixed } = surveyMagnitudes(cells);
  // No cap is worth half its notional, so figures above 50 are basis points.
  const unit = options.unit ?? statedUnit(shape.words) ?? suffixed?.unit ?? ((typical ?? 0) > 50 ? 'bp' : undefined);
  if (!unit)
    throw new AmbiguityError(
      `Premiums such as ${quoted(example)} could be basis points or percent of notional.`,
      'unit',
      UNITS,
    );
  const caps = /\bcaps?\b/i.test(shape.words);
  const floors = /\bfloors?\b/i.test(shape.words);
  const either = caps ? 'caps' : 'floors';
  const alone = caps === floors ? undefined : either;
  const of = options.premiumsOf ?? (/\botm\b|out.of.the.money/i.test(shape.words) ? 'otm' : alone);
  if (!of)
    throw new AmbiguityError(
      'The premiums could be of caps, of floors, or of whichever is out of the money.',
      'premiumsOf',
      ['caps', 'floors', 'otm'],
    );
  const strikes = inferStrikes(shape, options, rowLog.notes);
  const grid = readGrid(strikes.shape, strikes.unit, rowLog, (cell) => readQuoteValue(cell, unit));
  recordColumns(shape, `premiums, in ${UNIT_LABELS[unit]} of notional`, rowLog);
  return {
    index,
    of,
    shortEnd: shortEndOf(shape, index, options),
    ...grid,
    ...(strikes.relative && { relative: true }),
  };
}
