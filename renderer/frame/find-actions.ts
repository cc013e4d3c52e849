/** Which actions a typed line asks for. */

interface Searchable {
  label: string;
  keywords?: string;
}

const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .split(/[\s(),:?-]+/)
    .filter(Boolean);

/** Only a whole word scores, and a little more in the label than as a keyword. Undefined if the word is not there at all. */
function scoreOf(word: string, { label, keywords = '' }: Searchable): number | undefined {
  if (wordsOf(label).includes(word)) return 1.1;
  if (wordsOf(keywords).includes(word)) return 1;
  const isPart =
    label.toLowerCase().includes(word) || (word.length > 2 && wordsOf(keywords).some((key) => key.startsWith(word)));
  return isPart ? 0 : undefined;
}

/** Those that have every word of the line, the best first. Of two as good, the earlier stays first. */
export function findActions<T extends Searchable>(actions: readonly T[], line: string): T[] {
  const words = wordsOf(line);
  if (words.length === 0) return [];
  return actions
    .flatMap((action) => {
      const scores = words.map((word) => scoreOf(word, action));
      return scores.every((score) => score !== undefined) ? { action, score: scores.reduce((a, b) => a + b) } : [];
    })
    .sort((a, b) => b.score - a.score)
    .map(({ action }) => action);
}
