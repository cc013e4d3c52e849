import { attempt, check, InputError, writeNumber, type DecimalMark } from '../../../core/api/basics';
import { readAmount, readTypedRate } from '../../../core/api/text';
import type { History } from '../../../core/api/value-at-risk';
import { aliDualeh } from './ali-dualeh';
import { carverhill } from './carverhill';
import { hubbes } from './hubbes';
import { longstaff } from './longstaff';
import { merrillBabbel } from './merrill-babbel';
import type { StudyPage, StudyView } from './page';

export const STUDY_PAGES: Record<string, StudyPage> = {
  hubbes,
  'merrill-babbel': merrillBabbel,
  longstaff,
  carverhill,
  'ali-dualeh': aliDualeh,
};

export interface StudyResult extends Pick<StudyPage, 'source' | 'meaning' | 'usesHistory'> {
  inputs: { key: string; label: string; paper: string; error: string | undefined }[];
  asPrinted: boolean;
  error: string | null;
  view: StudyView | null;
}

/** An input that is not typed is the paper's. */
export function showStudy(
  page: StudyPage,
  typed: Record<string, string>,
  decimal: DecimalMark,
  history: () => History,
): StudyResult {
  const read = Object.entries(page.inputs).map(([key, [label, unit, paper, range]]) => {
    const text = typed[key]?.trim();
    const value = attempt(() =>
      text
        ? check(range, typeof unit === 'number' ? readAmount(text, decimal) : readTypedRate(text, decimal, unit))
        : paper,
    );
    const written = typeof unit === 'number' ? writeNumber(paper, decimal) : writeNumber(paper, decimal, unit);
    // An input that only shapes the charts leaves the printed results comparable.
    return { key, label, value, paper: written, same: value === paper || label.endsWith('for the charts') };
  });
  const asPrinted = read.every(({ same }) => same);
  const hasError = read.some(({ value }) => value instanceof InputError);
  const view = hasError
    ? null
    : attempt(() =>
        page.view(Object.fromEntries(read.map(({ key, value }) => [key, Number(value)])), asPrinted, history),
      );
  return {
    source: page.source,
    meaning: page.meaning,
    usesHistory: page.usesHistory,
    inputs: read.map(({ key, label, paper, value }) => ({
      key,
      label,
      paper,
      error: value instanceof InputError ? value.message : undefined,
    })),
    asPrinted,
    error: view instanceof InputError ? view.message : null,
    view: view instanceof InputError ? null : view,
  };
}
