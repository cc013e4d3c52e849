/** A stress test as it is typed. */
import { z } from 'zod';
import { inField, InputError } from '../../../core/basics/errors';
import type { DecimalMark } from '../../../core/basics/numbers';
import { quoted } from '../../../core/basics/text';
import { MAX_TERM_YEARS, tenorYears } from '../../../core/dates/tenor';
import { readDate, readTenor } from '../../../core/formats/text/date-text';
import { splitNumber, unitOfSuffix } from '../../../core/formats/text/numbers';
import type { Locale } from '../../../core/formats/text/trade-fields';
import { readTypedRate } from '../../../core/formats/text/typed-numbers';
import type { StressTest } from '../../../db/stress-tests';
import type { Desk } from '../shared/desk';
import { historyId, loadHistory, requireDistinctHistories } from '../shared/histories';

const text = z.string().max(1000);
export const stressFormSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('move'), parallel: text, byTenor: text, vols: text }),
  z.strictObject({
    kind: z.literal('replay'),
    history: historyId,
    volHistory: historyId.nullable(),
    from: text,
    to: text,
  }),
]);

function readShift(typed: string, mark: DecimalMark): number {
  const shift = typed.trim() === '' ? 0 : readTypedRate(typed, mark, 'bp');
  if (Math.abs(shift) > 1) throw new InputError('a move can be at most 10,000 bp either way');
  return shift;
}

function readByTenor(typed: string, mark: DecimalMark): { tenor: string; shift: number }[] {
  const parts = typed.split(/;|,\s*(?=\d+\s*[dwmy])/i).filter((part) => part.trim() !== '');
  const points = parts.map((part) => {
    const match = /^([\d.,]+ ?[a-z]+)[\s:=]*([^\s:=a-z].*)$/i.exec(part.trim());
    if (!match) throw new InputError(`${quoted(part.trim())} is not a tenor and a move, such as 2y +100`);
    const tenor = readTenor(match[1]);
    if (tenorYears(tenor) > MAX_TERM_YEARS) throw new InputError(`${tenor} is beyond ${MAX_TERM_YEARS} years`);
    return { tenor, shift: readShift(match[2], mark) };
  });
  points.sort((a, b) => tenorYears(a.tenor) - tenorYears(b.tenor));
  const twice = points.find(({ tenor }, n) => n > 0 && tenorYears(tenor) === tenorYears(points[n - 1].tenor));
  if (twice) throw new InputError(`${twice.tenor} is given twice`);
  return points;
}

function readVols(typed: string, mark: DecimalMark): { volChange: number; volShift: number } {
  if (/^\s*0?\s*$/.test(typed)) return { volChange: 0, volShift: 0 };
  const unit = unitOfSuffix(splitNumber(typed)?.suffix ?? '');
  if (!unit) throw new InputError('give a number with its unit, such as +20bp or +25%');
  if (unit === 'bp') return { volChange: 0, volShift: readShift(typed, mark) };
  const volChange = readTypedRate(typed, mark);
  if (volChange <= -1 || volChange > 100) throw new InputError('a share must be above −100%, and at most 10,000%');
  return { volChange, volShift: 0 };
}

/** A replay with a blank date runs to that end of its history. */
export function readStressForm(
  desk: Desk,
  form: z.infer<typeof stressFormSchema>,
  { decimal, dateOrder }: Locale,
): StressTest {
  if (form.kind === 'move')
    return {
      kind: 'move',
      parallel: inField('parallel', () => readShift(form.parallel, decimal)),
      byTenor: inField('byTenor', () => readByTenor(form.byTenor, decimal)),
      ...inField('vols', () => readVols(form.vols, decimal)),
    };
  requireDistinctHistories(form.history, form.volHistory);
  const { dates } = loadHistory(desk, form.history);
  if (dates.length < 2) throw new InputError('a replay needs a history of two days or more');
  const first = dates[0];
  const last = dates[dates.length - 1];
  const read = (field: 'from' | 'to', blank: string): string =>
    inField(field, () => {
      const date = form[field].trim() === '' ? blank : readDate(form[field], dateOrder);
      if (date < first || date > last) throw new InputError(`the history runs from ${first} to ${last}`);
      return date;
    });
  const from = read('from', first);
  const to = read('to', last);
  if (to <= from) throw new InputError('must be after the first day', 'to');
  return { kind: 'replay', history: form.history, volHistory: form.volHistory, from, to };
}
