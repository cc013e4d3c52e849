/** What a file that has been read does to the desk. */
import { attempt, InputError } from '../../core/errors';
import { readFile, requireClean, type Reading } from '../../core/formats/read-file';
import type { ReadOptions } from '../../core/formats/table/reading';
import { carried } from '../../core/market/carry';
import { surfaceFromPremiums } from '../../core/market/from-premiums';
import { buildMarket } from '../../core/market/market';
import { withCurve, withFixings, withSurface } from '../../core/market/merge';
import { parseMarket, type MarketData } from '../../core/market/schema';
import { counted } from '../../core/words';
import { inTransaction } from '../../db/connection';
import { saveHistory } from '../../db/histories';
import { signature, today, type Desk } from './desk';
import { admissionsInWords, importTrades, tradeGate, type Admission } from './import-trades';
import { changeMarket, keepCurrent, replaceMarket, withHeldFixings, workingMarket } from './working-market';

export async function readForDesk(
  desk: Desk,
  bytes: Uint8Array,
  options: ReadOptions,
): Promise<{ reading: Reading; admissions: Admission[] }> {
  const admit = tradeGate(desk);
  const admissions: Admission[] = [];
  const reading = await readFile(bytes, { ...options, asOf: options.asOf ?? today(desk) }, (trade) => {
    // The count of rows is not known yet, so this part of the bar only ever nears its end.
    if (admissions.push(admit(trade)) % 512 === 0)
      desk.progress((0.5 * admissions.length) / (admissions.length + 20_000));
  });
  return { reading, admissions };
}

/** The market as the reading would leave it. A curve that cannot be built is refused; unusable vols are noted. */
export function marketAfter(current: MarketData, reading: Reading, options: ReadOptions, notes: string[]): MarketData {
  if (reading.as === 'market') return withHeldFixings(reading.value, current.fixings);
  const market = options.asOf ? carried(current, options.asOf) : current;
  switch (reading.as) {
    case 'fixings': {
      const held = market.fixings[reading.index] ?? {};
      const changed = Object.entries(reading.value).filter(([date, rate]) => (held[date] ?? rate) !== rate);
      if (changed.length > 0)
        notes.push(`${counted(changed.length, 'fixing')} already held will change, the first on ${changed[0][0]}.`);
      if (Object.keys(reading.value).some((date) => date > market.asOf))
        notes.push(`Fixings after the market’s date, ${market.asOf}, are kept and used once it is carried forward.`);
      return withFixings(market, reading.index, reading.value);
    }
    case 'curve': {
      const changed = parseMarket(withCurve(market, reading.value));
      buildMarket(changed).projection(reading.value.index);
      return changed;
    }
    case 'surface':
    case 'premiums': {
      const surface =
        reading.as === 'surface'
          ? reading.value
          : surfaceFromPremiums(reading.value, buildMarket(market), options.model ?? 'normal', options.shift, notes);
      const changed = parseMarket(withSurface(market, surface));
      const stripped = attempt(() => buildMarket(changed).surfaceFor(surface.index).surface.faults);
      notes.push(
        ...(stripped instanceof InputError ? [stripped] : stripped.slice(0, 5)).map(
          ({ message }) => `Note that ${message}.`,
        ),
      );
      return changed;
    }
    default:
      throw new InputError(`a file of ${reading.as} does not change the market`);
  }
}

export interface Destination {
  /** The file's name, or the name that the user gave. */
  name: string;
  book: string;
}

export interface Stored {
  message: string;
  added?: number;
  alreadyHeld?: number;
}

/** All of it or none. What it replaces is kept as a snapshot. */
export function storeReading(desk: Desk, reading: Reading, options: ReadOptions, { name, book }: Destination): Stored {
  requireClean(reading);
  return inTransaction(desk.db, (): Stored => {
    if (reading.as === 'history')
      return {
        message: `Stored ${counted(reading.value.dates.length, 'date')} as the history ${saveHistory(desk.db, name, reading.value, signature(desk).at)}.`,
      };
    if (reading.as === 'trades') {
      const admissions = importTrades(desk, reading.value, book, name);
      const added = admissions.filter(({ heldIn }) => heldIn === undefined).length;
      return {
        message: admissionsInWords(admissions, `added to ${book}`),
        added,
        alreadyHeld: admissions.length - added,
      };
    }
    if (reading.as === 'market') replaceMarket(desk, reading.value, reading.value.name ?? name);
    else {
      keepCurrent(desk, `Before ${name}`);
      changeMarket(desk, (current) => marketAfter(current, reading, options, reading.ledger.notes));
    }
    const { asOf } = workingMarket(desk).data;
    if (reading.as === 'market') return { message: `The market of ${asOf} is now in use.` };
    const what =
      reading.as === 'fixings'
        ? `${reading.index} fixings are`
        : `${reading.value.index} ${reading.as === 'curve' ? 'curve' : 'surface'} is`;
    return { message: `The ${what} now in the market of ${asOf}.` };
  });
}
