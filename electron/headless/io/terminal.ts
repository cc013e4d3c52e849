/** What every command shares: reading the files it is given, and printing for a program or a person. */
import { readFileSync, statSync } from 'node:fs';
import { attempt, InputError } from '../../../core/api/basics';
import { checkSize } from '../../../core/api/files';
import { readJson } from '../../../core/api/text';
import { streamOutput, writeOutput } from './output';

const REASONS: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
};

export function readInput(path: string): Uint8Array {
  try {
    checkSize(statSync(path).size);
    return readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${REASONS[code] ?? message}`);
  }
}

/** Reads a JSON file through `parse`, and names the file in any error. */
export function fromJsonFile<T>(path: string, parse: (value: unknown) => T, bytes = readInput(path)): T {
  const result = attempt(() => parse(readJson(bytes)));
  if (result instanceof InputError) throw new InputError(`${path}: ${result.message}`);
  return result;
}

/** Users' text may hold control characters, which a terminal would obey. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

export function print(text: string): void {
  writeOutput(`${printable(text)}\n`);
}

export function warn(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function fail(text: string): void {
  warn(`caplet: ${text}`);
  process.exitCode = 1;
}

export function printJson(value: unknown): void {
  writeOutput(`${JSON.stringify(value)}\n`);
}

/** The first column is aligned left and the others right. */
export function printTable(heads: string[], rows: string[][]): void {
  const lines = [heads, ...rows].map((row) => row.map((cell) => printable(cell).replaceAll('\n', ' ')));
  const widths = heads.map((_, n) => lines.reduce((widest, row) => Math.max(widest, row.at(n)?.length ?? 0), 0));
  streamOutput((emit) => {
    for (const row of lines) {
      const cells = row.map((cell, n) => (n === 0 ? cell.padEnd(widths[n]) : cell.padStart(widths[n])));
      emit(`${cells.join('  ').trimEnd()}\n`);
    }
  });
}

export const rateCell = (rate: number | null | undefined): string =>
  rate === null || rate === undefined ? '' : `${(rate * 100).toFixed(5)}%`;
