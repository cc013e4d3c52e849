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
  endWarnings,
  pnlReport,
  snapshotWarnings,
  type PnlCaveats,
  type PnlReport,
} from '../portfolio/pnl-report';
export { dayPnlSchema, explainDay, ownerOf, summedOverDeals, type DayPnl } from '../portfolio/day-pnl';
export type { ClosingRate, ConvertedPnl, EnteredRates } from '../portfolio/fx-pnl';
export {
  convertDay,
  joinPeriods,
  missingOrIllustrativeRates,
  ownedBy,
  pnlByDeal,
  type MissingRates,
  type PeriodDay,
  WHOLE_DESK,
  type CurrencyPnl,
  type PeriodPnl,
  type PnlScope,
} from '../portfolio/period-pnl';
export { describeMissingRates, listDates, summarisePeriod, type PeriodSummary } from '../portfolio/period-summary';
export {
  bookRows,
  counterpartyRows,
  dailyPnl,
  dealPnlRows,
  type DailyPnl,
  type DealPnlRow,
  type PnlRow,
} from '../portfolio/pnl-breakdown';
export { CALENDAR_PERIODS, openingClose, type CalendarPeriod } from '../portfolio/pnl-calendar';
export { COMPONENT_LABELS } from '../risk/explain';
