/** Rate histories, value at risk, its limits and its back-test. */
export { principalComponents } from '../history/factor-estimates';
export { historySchema, zeroCurves, type History } from '../history/history';
export type { Histories } from '../history/moves';
export { MIN_RATES } from '../history/realised-vol';
export { simulatedHistory } from '../history/simulated';
export {
  buildClosingHistories,
  closeOf,
  closeSchema,
  closingIndex,
  type ClosingHistories,
} from '../portfolio/closing-histories';
export { measureCombinedVar, type CombinedVar } from '../portfolio/combined-var';
export { historyMismatchWarnings, profileHistory, requireDistinctHistories } from '../portfolio/history-suitability';
export { backtestVar, dayResultSchema, type MarkedDays, type VarBacktest } from '../portfolio/var-backtest';
export { proFormaVar, varUtilisation, type VarUtilisation } from '../portfolio/var-limit';
export { inStep } from '../portfolio/var-measure';
export { varFigures, varReport } from '../portfolio/var-report';
export {
  describeVarSettings,
  isSimulated,
  readVarSettings,
  settingsIn,
  SIMULATED_HISTORY,
  writeVarSettings,
  type HistorySource,
  type VarSettings,
  type VarSources,
} from '../portfolio/var-settings';
