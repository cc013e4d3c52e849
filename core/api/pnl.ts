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
