/** A stress test's definition, read from what the user typed, and the move of the market that it stands for. */
import { inField, InputError } from '../basics/errors';
import type { DecimalMark } from '../basics/numbers';
import { quoted } from '../basics/text';
import { MAX_TERM_YEARS, tenorYears } from '../dates/tenor';
import { readDate, readTenor, type DateOrder } from '../formats/text/date-text';
import { splitNumber, unitOfSuffix } from '../formats/text/numbers';
import { readTypedRate } from '../formats/text/typed-numbers';
import type { History } from '../history/history';
import { moveBetween } from '../history/moves';
import { nominalYears } from '../market/term-shifts';
import type { Move } from '../history/revalue';
import type { Scenario } from '../risk/stressed-market';

/** Rates and vols are decimals. `volChange` is relative, and `volShift` is in normal vol. */
export interface ShiftStress {
  kind: 'move';
  parallel: number;
  byTenor: { tenor: string; shift: number }[];
  volChange: number;
  volShift: number;
}

/** The change in stored histories between two dates. */
interface ReplayStress {
  kind: 'replay';
  history: number;
  volHistory: number | null;
  from: string;
  to: string;
}

/** This is the stored form. */
export type StressTest = ShiftStress | ReplayStress;

function readShift(typed: string, decimal: DecimalMark): number {
  const shift = typed.trim() === '' ? 0 : readTypedRate(typed, decimal, 'bp');
  if (Math.abs(shift) > 1) throw new InputError('a move can be at most 10,000 bp either way');
  return shift;
}

function readByTenor(typed: string, decimal: DecimalMark): { tenor: string; shift: number }[] {
  const parts = typed.split(/;|,\s*(?=\d+\s*[dwmy])/i).filter((part) => part.trim() !== '');
  const points = parts.map((part) => {
    const match = /^([\d.,]+ ?[a-z]+)[\s:=]*([^\s:=a-z].*)$/i.exec(part.trim());
    if (!match) throw new InputError(`${quoted(part.trim())} is not a tenor and a move, such as 2y +100`);
    const tenor = readTenor(match[1]);
    if (tenorYears(tenor) > MAX_TERM_YEARS) throw new InputError(`${tenor} is beyond ${MAX_TERM_YEARS} years`);
    return { tenor, shift: readShift(match[2], decimal) };
  });
  points.sort((a, b) => tenorYears(a.tenor) - tenorYears(b.tenor));
  const duplicate = points.find(({ tenor }, n) => n > 0 && tenorYears(tenor) === tenorYears(points[n - 1].tenor));
  if (duplicate) throw new InputError(`${duplicate.tenor} is given twice`);
  return points;
}

function readVols(typed: string, decimal: DecimalMark): { volChange: number; volShift: number } {
  if (/^\s*0?\s*$/.test(typed)) return { volChange: 0, volShift: 0 };
  const unit = unitOfSuffix(splitNumber(typed)?.suffix ?? '');
  if (!unit) throw new InputError('give a number with its unit, such as +20bp or +25%');
  if (unit === 'bp') return { volChange: 0, volShift: readShift(typed, decimal) };
  const volChange = readTypedRate(typed, decimal);
  if (volChange <= -1 || volChange > 100) throw new InputError('a share must be above −100%, and at most 10,000%');
  return { volChange, volShift: 0 };
}

/** A blank field is no move. An error names its field. */
export const readShiftStress = (
  typed: Record<'parallel' | 'byTenor' | 'vols', string>,
  decimal: DecimalMark,
): ShiftStress => ({
  kind: 'move',
  parallel: inField('parallel', () => readShift(typed.parallel, decimal)),
  byTenor: inField('byTenor', () => readByTenor(typed.byTenor, decimal)),
  ...inField('vols', () => readVols(typed.vols, decimal)),
});

/** A blank date is that end of the history. */
export function readReplayDates(
  typed: Record<'from' | 'to', string>,
  { dates }: History,
  dateOrder: DateOrder,
): Record<'from' | 'to', string> {
  if (dates.length < 2) throw new InputError('a replay needs a history of two days or more');
  const first = dates[0];
  const last = dates[dates.length - 1];
  const read = (field: 'from' | 'to', ifBlank: string): string =>
    inField(field, () => {
      const date = typed[field].trim() === '' ? ifBlank : readDate(typed[field], dateOrder);
      if (date < first || date > last) throw new InputError(`the history runs from ${first} to ${last}`);
      return date;
    });
  const from = read('from', first);
  const to = read('to', last);
  if (to <= from) throw new InputError('must be after the first day', 'to');
  return { from, to };
}

export function shiftScenario({ parallel, byTenor, volChange, volShift }: ShiftStress): Scenario {
  const curve = { years: byTenor.map(({ tenor }) => nominalYears(tenor)), shifts: byTenor.map(({ shift }) => shift) };
  return { parallel, volChange, volShift, ...(byTenor.length > 0 && { byTenor: curve }) };
}

/** `loadHistory` gives a stored history by its id. */
export function stressMove(test: StressTest, loadHistory: (id: number, of: 'rates' | 'vols') => History): Move {
  if (test.kind === 'move') return shiftScenario(test);
  const volHistory = test.volHistory === null ? undefined : loadHistory(test.volHistory, 'vols');
  return moveBetween({ history: loadHistory(test.history, 'rates'), volHistory }, test.from, test.to);
}
