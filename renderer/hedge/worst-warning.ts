import type { GradedWarning } from '../../electron/runtime/protocol';

/** The most serious warning, for where only a label fits. That deals are left out is said beside the figure itself. */
export const worstWarning = (warnings: readonly GradedWarning[]): GradedWarning | undefined =>
  warnings.find(({ code, severity }) => code !== 'trades-omitted' && severity !== 'info');
