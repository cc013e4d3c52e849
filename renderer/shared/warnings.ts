import type { GradedWarning, WarningLabel } from '../../electron/runtime/protocol';
import { withLocalDates } from '../locale/format';

/** A tooltip for a figure in a table, where there is no room for its warnings. */
export const warningsTip = (warnings: readonly GradedWarning[] = []): string | undefined =>
  warnings.length > 0 ? withLocalDates(warnings.map(({ text }) => text).join(' ')) : undefined;

/** The material ones, in a few words each. */
export const formatWarningLabels = (warnings: readonly WarningLabel[] = []): string =>
  [...new Set(warnings.filter(({ severity }) => severity !== 'info').map(({ label }) => label))].join('; ');
