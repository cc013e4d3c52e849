import { attempt, InputError } from '../../../core/api/basics';
import { runStudy } from '../../../core/api/studies';
import { listIn } from '../../../core/api/text';
import { fail, fromJsonFile, printJson, printTable } from '../io/terminal';

export function study(file: string, { json }: { json?: boolean }): void {
  const results = fromJsonFile(file, (value) => listIn(value, 'studies')).map(
    (entry, n): Record<string, number | string> => {
      const result = attempt(() => runStudy(entry));
      if (result instanceof InputError) fail(`study number ${n + 1}: ${result.message}`);
      return result instanceof InputError ? { error: result.message } : result;
    },
  );
  if (json) return printJson({ results });
  const heads = [...new Set(results.flatMap((result) => Object.keys(result)))];
  printTable(
    ['Study', ...heads],
    results.map((result, n) => [
      `#${n + 1}`,
      ...heads.map(
        (head) => [result[head] ?? ''].map((cell) => (typeof cell === 'number' ? cell.toFixed(8) : cell))[0],
      ),
    ]),
  );
}
