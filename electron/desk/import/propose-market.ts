/** The market that a file which has been read proposes. It stores nothing. */
import type { ParsedFile, ReadOptions } from '../../../core/api/files';
import { proposeMarketImport, type MarketImport } from '../../../core/api/market-edits';
import { fixingCorrections } from '../market/commit';
import type { Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';

/** `suppliedBefore` marks the reading as a linked file's. */
export const proposeReading = (
  desk: Desk,
  reading: ParsedFile,
  options: ReadOptions,
  notes: string[],
  suppliedBefore?: readonly string[],
): MarketImport =>
  proposeMarketImport(workingMarket(desk).data, reading, {
    options,
    corrections: fixingCorrections(desk),
    notes,
    suppliedBefore,
  });
