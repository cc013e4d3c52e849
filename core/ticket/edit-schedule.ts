/** Edits made in the caplet table. Each gives back the form, with the periods written out in its fields. */
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/text';
import type { VolModel } from '../checks/fields';
import { MAX_PERIODS } from '../checks/terms';
import { toIso } from '../dates/day';
import { readDate } from '../formats/text/date-text';
import { pastedCells } from '../formats/text/pasted';
import { splitList, TRADE_FIELDS, type Codec, type Locale } from '../formats/text/trade-fields';
import { readTypedRate } from '../formats/text/typed-numbers';
import type { Market } from '../market/market';
import { range } from '../math/arrays';
import { STRIKE_FIELDS } from '../products/terms';
import { coversFirst, scheduleOf } from '../trades/dates';
import { PRODUCTS } from '../trades/products';
import { takesCapletVols, type CapletVol } from '../trades/schema';
import { splitAmortisation } from './amortising-notional';
import type { Form } from './form';
import { pastedPeriods } from './pasted-periods';
import { readForm, type TicketDraft } from './read-form';
import { solveTicket } from './solve-ticket';
import { expandSteps } from './strike-steps';

/** At the product's first strike, and at its second. */
const VOL_COLUMNS = ['vol', 'secondVol'] as const;
export const SCHEDULE_COLUMNS = ['start', 'end', 'notional', ...STRIKE_FIELDS, ...VOL_COLUMNS] as const;
export type ScheduleColumn = (typeof SCHEDULE_COLUMNS)[number];

export interface ScheduleEdit {
  row: number;
  /** The table's editable columns, from the one edited rightwards. */
  columns: ScheduleColumn[];
  /** One cell, or a block from a spreadsheet. */
  text: string;
}

const isVol = (column: ScheduleColumn): column is (typeof VOL_COLUMNS)[number] =>
  column === 'vol' || column === 'secondVol';

/** The form with its solved and ATM strikes written as numbers, so that one period's can change while the others stay. */
function freezeSolvedStrikes(
  form: Form,
  draft: TicketDraft,
  columns: ScheduleColumn[],
  locale: Locale,
  market: Market,
): Form {
  const solved = STRIKE_FIELDS.filter(
    (field) => columns.includes(field) && (field in draft.atmOffsets || field === draft.solveFor),
  );
  if (solved.length === 0) return form;
  const { trade } = solveTicket(draft, market);
  return {
    ...form,
    ...Object.fromEntries(solved.map((field) => [field, TRADE_FIELDS[field].write(trade[field] ?? 0, locale)])),
  };
}

function volModelOf({ model, trade }: TicketDraft, market: Market): VolModel {
  if (model === 'surface') return market.surfaceFor(trade.index).surface.data.model;
  return model === 'normal' ? 'normal' : 'black';
}

/** The deal's own vols after an edit at one of its strikes, from period `row` down. An emptied cell goes back to the model's vol. */
function editedVols(
  existing: CapletVol[],
  { row, leg, cells }: { row: number; leg: number; cells: (string | undefined)[] },
  draft: TicketDraft,
  { decimal }: Locale,
  market: Market,
): CapletVol[] {
  const { product } = draft.trade;
  const strike = PRODUCTS[product].strikes.at(leg);
  if (
    !takesCapletVols(product, draft.model === 'surface' ? undefined : draft.model) ||
    !strike ||
    strike === 'fixedRate'
  )
    throw new InputError(`This ${takesCapletVols(product, undefined) ? 'model' : product} takes no vol per period`);
  const model = volModelOf(draft, market);
  const typed = cells.flatMap((text, k): CapletVol[] => {
    if (!text) return [];
    const vol = readCell(row + k, 'vol', () => readTypedRate(text, decimal, model === 'normal' ? 'bp' : 'percent'));
    return [{ period: row + k + 1, strike, model, vol }];
  });
  const kept = existing.filter((own) => own.strike !== strike || own.period <= row || own.period > row + cells.length);
  return [...kept, ...typed].sort((a, b) => a.period - b.period);
}

function readCell<T>(row: number, column: string, read: () => T): T {
  const value = attempt(read);
  if (value instanceof InputError) throw new InputError(`Period ${row + 1}, ${column}: ${value.message}`);
  return value;
}

function editedDates(dates: string[], { row, columns }: ScheduleEdit, cells: string[][], locale: Locale): string[] {
  const startAt = columns.indexOf('start');
  const endAt = columns.indexOf('end');
  // A block of dates pasted from the top is the whole schedule.
  const edited = row === 0 && cells.length > 1 ? [dates[0]] : [...dates];
  cells.forEach((line, k) => {
    const n = row + k;
    const dateIn = (at: number): string | undefined =>
      line[at] ? readCell(n, columns[at], () => readDate(line[at], locale.dateOrder)) : undefined;
    const start = dateIn(startAt);
    const end = dateIn(endAt);
    if (start && k > 0 && cells[k - 1][endAt] && start !== edited[n])
      throw new InputError(`Period ${n + 1} starts on ${start}, but the one before ends on ${edited[n]}`);
    if (start) edited[n] = start;
    if (end) edited[n + 1] = end;
  });
  return edited.length === row + cells.length ? [...edited, dates[dates.length - 1]] : edited;
}

export function editSchedule(form: Form, edit: ScheduleEdit, locale: Locale, market: Market): Form {
  const emptied = edit.text.trim() === '' && isVol(edit.columns[0]);
  const lines = emptied ? [['']] : pastedCells(edit.text);
  const { cells, columns: available } = pastedPeriods(lines, edit.columns, locale);
  if (cells.length > MAX_PERIODS)
    throw new InputError(`${cells.length} rows are over the limit of ${MAX_PERIODS} periods`);
  const width = Math.max(emptied ? 1 : 0, ...cells.map((line) => line.findLastIndex(Boolean) + 1));
  if (width > available.length)
    throw new InputError(`${width} columns were pasted, but only ${edit.columns.length} can be edited from here`);
  const columns = available.slice(0, width);
  const draft = readForm(form, locale, market);
  const result = { ...freezeSolvedStrikes(expandSteps(form, draft.trade, locale), draft, columns, locale, market) };
  if (columns.includes('notional') && splitAmortisation(form.notional ?? '').amortisation)
    result.notional = TRADE_FIELDS.notional.write(draft.trade.notional, locale);
  const dates = scheduleOf(draft.trade, market).dates.map(toIso);
  let periods = dates.length - 1;
  if (columns.includes('start') || columns.includes('end')) {
    const edited = editedDates(dates, { ...edit, columns }, cells, locale);
    periods = edited.length - 1;
    const isWholeSchedule = edit.row === 0 && cells.length > 1 && !form.includeFirst;
    // Moving one date leaves a swap's fixed leg as it was.
    if (cells.length === 1 && draft.trade.fixedFrequency) result.fixedFrequency = draft.trade.fixedFrequency;
    Object.assign(result, {
      dates: edited.join('; '),
      adjust: '',
      includeFirst: isWholeSchedule || coversFirst(draft.trade, market.indices) ? 'yes' : 'no',
    });
  }
  if (edit.row + cells.length > periods)
    throw new InputError(
      `${cells.length} rows from period ${edit.row + 1} run past the last of ${counted(periods, 'period')}; paste their dates too`,
    );
  let vols = draft.trade.capletVols ?? [];
  columns.forEach((column, at) => {
    if (column === 'start' || column === 'end') return;
    if (isVol(column)) {
      const typed = { row: edit.row, leg: VOL_COLUMNS.indexOf(column), cells: cells.map((line) => line.at(at)) };
      vols = editedVols(vols, typed, draft, locale, market);
      result.capletVols = TRADE_FIELDS.capletVols.write(vols, locale);
      return;
    }
    const codec: Codec<unknown> = TRADE_FIELDS[column];
    const before = splitList(result[column] ?? '');
    const list = range(periods).map((n) => {
      const typed = cells[n - edit.row]?.[at];
      return typed
        ? readCell(n, column, () => codec.write(codec.read(typed, locale), locale))
        : before[Math.min(n, before.length - 1)];
    });
    result[column] = new Set(list).size === 1 ? list[0] : list.join('; ');
  });
  return result;
}
