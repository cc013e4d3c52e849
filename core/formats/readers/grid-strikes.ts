/** Whether a grid's strikes are rates, or offsets from the money such as -50, ATM and +50; and their unit. */
import { InputError } from '../../basics/errors';
import { UNITS, type Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import { isNumeric } from '../table/layout';
import { inferRateUnit, statedUnit, surveyMagnitudes, unitNote } from '../table/notation';
import { AmbiguityError, STRIKE_KINDS, type ReadOptions } from '../table/read-options';
import { allEntries, isAtm, type GridShape } from './grid';

const FROM_ATM = /^atmf? ?(?=[+-])/i;
const isZero = (cell: string): boolean => /^[+-]?[0.,]+\D*$/.test(cell);
const offsetIn = (cell: string): string => cell.replace(FROM_ATM, '').replace(/^([+-]) /, '$1');

function areOffsets(cells: string[], { words, strikeWords }: GridShape, { strikes }: ReadOptions): boolean {
  const numericCells = cells.filter(isNumeric);
  const named = cells.find((cell) => FROM_ATM.test(cell));
  const bare = numericCells.find((cell) => /^[\d.,]/.test(cell) && !isZero(cell));
  if (named && (bare ?? strikes === 'fixed'))
    throw new InputError(`${quoted(named)} is an offset from the money, and a grid cannot also have fixed strikes`);
  if (named) return true;
  if (numericCells.length === 0) return false;
  if (strikes) return strikes === 'relative';
  if (/relative|offset|moneyness|(to|from|over) (the money|atm)/i.test(`${words} ${strikeWords}`)) return true;
  const plus = numericCells.some((cell) => cell.startsWith('+'));
  if (plus && !bare) return true;
  const mirrored =
    numericCells.length > 1 &&
    numericCells.every(
      (cell) => isZero(cell) || numericCells.includes(cell.startsWith('-') ? cell.slice(1) : `-${cell}`),
    );
  // A spreadsheet drops plus signs, and leaves ATM where the sign changes.
  const centred = cells.some(
    (cell, n) =>
      isAtm(cell) && n > 0 && n < cells.length - 1 && cells[n - 1].startsWith('-') !== cells[n + 1].startsWith('-'),
  );
  if (centred && mirrored) return true;
  if (plus || centred || mirrored)
    throw new AmbiguityError('The strikes could be fixed rates, or relative to the money.', 'strikes', STRIKE_KINDS);
  return false;
}

function offsetUnit(cells: string[], { strikeWords }: GridShape, options: ReadOptions, notes: string[]): Unit {
  const { typical, example, suffixed } = surveyMagnitudes(cells.filter((cell) => !isZero(cell)));
  const stated = options.strikeUnit ?? statedUnit(strikeWords) ?? suffixed?.unit;
  if (stated || typical === undefined) return stated ?? 'bp';
  const sensible: Record<Unit, boolean> = {
    bp: typical >= 10,
    percent: typical >= 0.1 && typical <= 4,
    decimal: typical <= 0.04,
  };
  const unit = UNITS.find((candidate) => sensible[candidate]);
  if (!unit)
    throw new AmbiguityError(`The unit of offsets such as ${quoted(example)} is not clear.`, 'strikeUnit', UNITS);
  notes.push(unitNote('Offsets', unit));
  return unit;
}

/** In the shape that it returns, each strike is a number or "ATM". */
export function inferStrikes(
  shape: GridShape,
  options: ReadOptions,
  notes: string[],
): { shape: GridShape; unit: Unit; relative: boolean } {
  const cells = [...new Set(allEntries(shape).map(({ strike }) => strike))];
  if (!areOffsets(cells, shape, options)) {
    const hints = { cells: cells.filter(isNumeric), texts: [shape.strikeWords], given: options.strikeUnit };
    const unit = inferRateUnit({ ...hints, option: 'strikeUnit', maxDecimal: 0.15, what: 'Strikes' }, notes);
    return { shape, unit, relative: false };
  }
  notes.push('Strikes were taken as offsets from each tenor’s at-the-money strike, and follow the curve (--strikes).');
  const entries: GridShape['entries'] = (row) =>
    shape
      .entries(row)
      .map((entry) => ({ ...entry, strike: isZero(offsetIn(entry.strike)) ? 'ATM' : offsetIn(entry.strike) }));
  return { shape: { ...shape, entries }, unit: offsetUnit(cells.map(offsetIn), shape, options, notes), relative: true };
}
