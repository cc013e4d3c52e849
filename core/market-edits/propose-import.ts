/** The market that a file proposes, with the user's corrections of fixings kept. */
import { counted, percent } from '../basics/text';
import type { ParsedFile } from '../formats/read-file';
import type { ReadOptions } from '../formats/table/read-options';
import { keepingCorrections, type Correction } from '../market/corrections';
import type { MarketData } from '../market/schema';
import { mergeReading, type MarketImport } from './merge-import';

function describeKeptCorrections(kept: Correction[]): string {
  const [{ index, date, from, to }] = kept;
  return (
    `Keeps ${counted(kept.length, 'corrected fixing')}${kept.length > 1 ? ', such as this' : ''}: ${index} of ${date} stays at ${percent(to)}, though this has ${percent(from)}. ` +
    'To undo a correction, type the fixing, or import the fixings alone with Replace.'
  );
}

/** The reading less any fixing that the user has since corrected. */
function withCorrections(
  held: MarketData,
  reading: ParsedFile,
  corrections: Correction[],
): { corrected: ParsedFile; kept: Correction[] } {
  if (reading.as !== 'market' && reading.as !== 'fixings') return { corrected: reading, kept: [] };
  const given = reading.as === 'market' ? reading.value : { ...held, fixings: { [reading.index]: reading.value } };
  const { market, kept } = keepingCorrections(held, given, corrections);
  if (reading.as === 'market') return { corrected: { ...reading, value: market }, kept };
  return { corrected: { ...reading, value: market.fixings[reading.index] ?? {} }, kept };
}

interface ImportContext {
  options: ReadOptions;
  corrections: Correction[];
  /** Notes for the user are added to it. */
  notes: string[];
  /** Set for a linked file: what its last save gave. */
  suppliedBefore: readonly string[] | undefined;
}

/** A linked file's fixings never undo a correction, since nobody chose that save. */
export function proposeMarketImport(
  held: MarketData,
  reading: ParsedFile,
  { options, corrections, notes, suppliedBefore }: ImportContext,
): MarketImport {
  const overrules = reading.as === 'fixings' && options.replace && !suppliedBefore;
  const { corrected, kept } = overrules
    ? { corrected: reading, kept: [] }
    : withCorrections(held, reading, corrections);
  const proposed = mergeReading(held, corrected, options, notes, suppliedBefore);
  if (kept.length > 0) proposed.effects.push({ text: describeKeptCorrections(kept), warn: true });
  return proposed;
}
