/** The market that a file which has been read proposes. It stores nothing. */
import { counted, percent } from '../../../core/basics/text';
import type { Reading } from '../../../core/formats/read-file';
import type { ReadOptions } from '../../../core/formats/table/reading';
import { keepingCorrections, type Correction } from '../../../core/market/corrections';
import { mergeReading, type MarketImport } from '../../../core/market-edits/merge-import';
import { fixingCorrections } from '../market/commit';
import type { Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';

function describeKeptCorrections(kept: Correction[]): string {
  const [{ index, date, from, to }] = kept;
  return (
    `Keeps ${counted(kept.length, 'corrected fixing')}${kept.length > 1 ? ', such as this' : ''}: ${index} of ${date} stays at ${percent(to)}, though this has ${percent(from)}. ` +
    'To undo a correction, type the fixing, or import the fixings alone with Replace.'
  );
}

/** The reading less any figure that the user has since corrected. */
function withCorrections(desk: Desk, reading: Reading): { corrected: Reading; kept: Correction[] } {
  if (reading.as !== 'market' && reading.as !== 'fixings') return { corrected: reading, kept: [] };
  const held = workingMarket(desk).data;
  const given = reading.as === 'market' ? reading.value : { ...held, fixings: { [reading.index]: reading.value } };
  const { market, kept } = keepingCorrections(held, given, fixingCorrections(desk));
  if (reading.as === 'market') return { corrected: { ...reading, value: market }, kept };
  return { corrected: { ...reading, value: market.fixings[reading.index] ?? {} }, kept };
}

/** A linked file's fixings never undo a correction, since nobody chose that save. `suppliedBefore` marks it as one. */
export function proposeReading(
  desk: Desk,
  reading: Reading,
  options: ReadOptions,
  notes: string[],
  suppliedBefore?: readonly string[],
): MarketImport {
  const overrules = reading.as === 'fixings' && options.replace && !suppliedBefore;
  const { corrected, kept } = overrules ? { corrected: reading, kept: [] } : withCorrections(desk, reading);
  const proposed = mergeReading(workingMarket(desk).data, corrected, options, notes, suppliedBefore);
  if (kept.length > 0) proposed.effects.push({ text: describeKeptCorrections(kept), warn: true });
  return proposed;
}
