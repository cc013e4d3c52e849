/** Marks, and P&L explained between two of them. */
export {
  correctionReasons,
  describeCorrections,
  markCorrections,
  type MarkCorrection,
} from '../portfolio/mark-corrections';
export { marketChangePnl } from '../portfolio/market-change-pnl';
export { changesMark, isMissingFixingCorrections, positionWarnings, valueForMark } from '../portfolio/marks';
export { attributePnl, type PnlAttribution, type PnlSnapshot } from '../portfolio/pnl';
export {
  describeChangesAfterMark,
  describeChangesAfterMarket,
  pnlReport,
  pnlWarnings,
  snapshotWarnings,
  type PnlCaveats,
  type PnlReport,
} from '../portfolio/pnl-report';
export { dayPnlSchema, explainDay, summedOverDeals, type DayPnl } from '../portfolio/day-pnl';
export type { EnteredRates } from '../portfolio/fx-pnl';
export {
  convertDay,
  joinPeriods,
  pnlByDeal,
  WHOLE_DESK,
  type CurrencyPnl,
  type PeriodPnl,
  type PnlScope,
} from '../portfolio/period-pnl';
export { describeMissingRates, summarisePeriod, type PeriodSummary } from '../portfolio/period-summary';
export { CALENDAR_PERIODS, openingClose, type CalendarPeriod } from '../portfolio/pnl-calendar';
