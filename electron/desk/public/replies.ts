/** What each source's files hold. Nothing is stored here, so a bad reply changes nothing. */
import { attempt, InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { readBoeCurves } from '../../../core/formats/public/boe';
import { readDtccDay } from '../../../core/formats/public/dtcc';
import { publicCurves } from '../../../core/formats/public/dtcc-curves';
import { indicativeSurface } from '../../../core/formats/public/dtcc-vols';
import type { PublicDay } from '../../../core/formats/public/reports';
import { readFile, requireClean, type Reading } from '../../../core/formats/read-file';
import type { ReadOptions } from '../../../core/formats/table/reading';
import type { History } from '../../../core/history/history';
import { datedCurves } from '../../../core/market-edits/merge-public';
import type { SurfaceData } from '../../../core/vols/schema';
import { today, type Desk } from '../shared/desk';
import { publicDays } from '../shared/public-days';
import { indicesIn } from '../shared/working-market';
import type { Collected, MissingYear, Received } from './collect';
import type { Published } from './fixings';
import { BANK_HISTORY, heldHistory, joinedHistory, TREASURY_HISTORY } from './histories';
import type { DatedCurve } from './report';

export interface Supply {
  lines: string[];
  fixings?: Published[];
  curves?: DatedCurve[];
  level?: SurfaceData | undefined;
  days?: PublicDay[];
  history?: { name: string; value: History };
  missingYears?: number[];
  bucket?: string | undefined;
}

const opening = (bytes: Uint8Array): string => new TextDecoder().decode(bytes.subarray(0, 2000)).trim();

/** No body, the Fed's empty list, or a row of headings alone. */
const isEmptyRange = ({ bytes }: Received): boolean =>
  /^(|\{\s*"refRates"\s*:\s*\[\s*\]\s*\}|(DATE|KEY),[^\r\n]*)$/i.test(opening(bytes));

function refuseWebPage({ bytes }: Received): void {
  if (opening(bytes).startsWith('<')) throw new InputError('it sent a web page in place of the data');
}

async function readClean(desk: Desk, { bytes }: Received, options: ReadOptions): Promise<Reading> {
  const reading = await readFile(bytes, { ...options, asOf: today(desk), indices: indicesIn(desk) });
  requireClean(reading);
  return reading;
}

function refuseFuture(desk: Desk, date: string | undefined): void {
  if (date && date > today(desk)) throw new InputError(`it has figures for ${date}, a day still to come`);
}

async function fixingsIn(desk: Desk, files: Received[]): Promise<Supply> {
  const lines: string[] = [];
  const fixings: Published[] = [];
  for (const file of files) {
    const { index } = file;
    const reading = isEmptyRange(file)
      ? undefined
      : await readClean(desk, file, { as: 'fixings', index, unit: 'percent' });
    if (reading?.as !== 'fixings') {
      lines.push(`${index}: nothing was published for those dates.`);
      continue;
    }
    if (reading.index !== index) throw new InputError(`it holds ${reading.index}, where ${index} was asked for`);
    const last = Object.keys(reading.value).sort().at(-1);
    refuseFuture(desk, last);
    fixings.push({ index, rates: reading.value });
    lines.push(`${index} is published to ${last}.`);
  }
  return { lines, fixings };
}

function grownHistory(desk: Desk, name: string, parts: History[]): Supply {
  const held = heldHistory(desk, name);
  const value = joinedHistory(held ? [held, ...parts] : parts);
  refuseFuture(desk, value.dates.at(-1));
  return {
    lines: [`History of ${counted(value.dates.length, 'day')}, to ${value.dates.at(-1)}.`],
    history: { name, value },
  };
}

/** Undefined for this year, before its first figures. */
async function treasuryYear(desk: Desk, file: Received): Promise<History | undefined> {
  refuseWebPage(file);
  if (isEmptyRange(file) && today(desk).startsWith(`${file.year}-`)) return undefined;
  const reading = isEmptyRange(file)
    ? undefined
    : await readClean(desk, file, { as: 'history', yields: 'par', dateOrder: 'mdy', unit: 'percent' });
  if (reading?.as !== 'history' || !reading.value.dates.some((date) => date.startsWith(`${file.year}-`)))
    throw new InputError('the reply has no figures for that year');
  refuseFuture(desk, reading.value.dates.at(-1));
  return reading.value;
}

/** A line for each reason. */
function missingInWords(missing: readonly MissingYear[]): string[] {
  return [...new Set(missing.map(({ why }) => why))].map((reason) => {
    const years = missing.filter(({ why }) => why === reason).map(({ year }) => year);
    return `${years.join(', ')} did not arrive: ${reason.replace(/\.$/, '')}.`;
  });
}

async function treasuryIn(desk: Desk, { files, missing: undelivered = [] }: Collected): Promise<Supply> {
  const parts: History[] = [];
  const missing = [...undelivered];
  for (const file of files) {
    try {
      const part = await treasuryYear(desk, file);
      if (part) parts.push(part);
    } catch (error) {
      if (!(error instanceof InputError) || file.year === undefined) throw error;
      missing.push({ year: file.year, why: error.message });
    }
  }
  missing.sort((a, b) => a.year - b.year);
  if (parts.length === 0 && missing.length > 0) throw new InputError(missingInWords(missing).join(' '));
  if (parts.length === 0) return { lines: ['Nothing is published yet.'] };
  const grown = grownHistory(desk, TREASURY_HISTORY, parts);
  if (missing.length === 0) return grown;
  return {
    ...grown,
    lines: [...grown.lines, ...missingInWords(missing), 'The other years were kept. The next fetch asks for the rest.'],
    missingYears: missing.map(({ year }) => year),
  };
}

async function bankCurveIn(desk: Desk, [{ bytes }]: Received[]): Promise<Supply> {
  const { asOf, curve, history } = await readBoeCurves(bytes);
  const grown = grownHistory(desk, BANK_HISTORY, [history]);
  return { ...grown, lines: [`GBP-SONIA curve of ${asOf}.`, ...grown.lines], curves: [{ curve, date: asOf }] };
}

function levelInWords({ source }: SurfaceData): string {
  const bp = (vol = 0): string => (vol * 1e4).toFixed(0);
  const { level, low, high } = source?.indicative ?? {};
  return `Indicative USD vol of ${bp(level)} bp from ${counted(source?.trades ?? 0, 'trade')}, half of them between ${bp(low)} and ${bp(high)}.`;
}

function tradesIn(desk: Desk, files: Received[], progress: (share: number) => void): Supply {
  const days = files.map(({ bytes, day }, n) => {
    progress(n / files.length);
    const read = readDtccDay(bytes);
    if (read.date !== day) throw new InputError(`the report of ${read.date} came in place of that of ${day}`);
    return read;
  });
  const all = [...publicDays(desk).filter((held) => !days.some(({ date }) => date === held.date)), ...days];
  const { asOf, curves, missing, notes } = publicCurves(all);
  const level = attempt(() => indicativeSurface(all));
  const latest = days[0].date;
  return {
    days,
    curves: datedCurves({ asOf, curves }),
    level: level instanceof InputError ? undefined : level,
    lines: [
      `Read ${counted(days.length, 'report')}, to ${latest}.`,
      ...(curves.length > 0 ? [`Curves for ${curves.map(({ index }) => index).join(', ')}.`] : []),
      ...notes,
      ...missing.map(({ index, why }) => `No ${index} curve: ${why}.`),
      level instanceof InputError ? `No vol: ${level.message}.` : levelInWords(level),
    ],
  };
}

/** Throws an `InputError` if any of the source's files is bad, except that the Treasury's years stand or fail alone. */
export async function readReplies(
  desk: Desk,
  collected: Collected,
  progress: (share: number) => void,
): Promise<Supply> {
  const { source, files, failure, bucket } = collected;
  if (failure !== undefined) throw new InputError(failure);
  if (source === 'treasury') return treasuryIn(desk, collected);
  files.forEach(refuseWebPage);
  if (source === 'dtcc') return { ...tradesIn(desk, files, progress), bucket };
  return source === 'boe-curve' ? bankCurveIn(desk, files) : fixingsIn(desk, files);
}
