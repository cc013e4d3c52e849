/** What the commands that take a file of trades and a market share. */
import { quoted } from '../../../core/basics/text';
import { readPortfolio, type Portfolio, type Source } from '../../../core/library/portfolio';
import type { FailedTrade } from '../../../core/library/results';
import type { StrikeField } from '../../../core/products/terms';
import { fail, fromJsonFile } from './terminal';

export interface PricingOptions {
  market: string;
  json?: boolean;
}

function fileSource(path: string): Source {
  return (parse) => fromJsonFile(path, parse);
}

export const loadPortfolio = (file: string, { market }: PricingOptions, solvingFor?: StrikeField): Portfolio =>
  readPortfolio(fileSource(file), fileSource(market), solvingFor);

export function reportFailure({ id, error }: FailedTrade, position: number): void {
  fail(`trade ${id === null ? `number ${position + 1}` : quoted(id)}: ${error}`);
}
