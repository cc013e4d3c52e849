/** A book's sensitivities, limits, scenarios and stress tests. */
export { limitUtilisation, readLimit, type LimitSet, type LimitUtilisation } from '../portfolio/limits';
export { positionRisk, type PositionRisk } from '../portfolio/position-risk';
export { currenciesByCount, netCarry, pinRisk, riskContributions, riskReport } from '../portfolio/risk-report';
export { scenarioGrid, totalChanges } from '../portfolio/scenario-grid';
export { heldVolsWarnings, runStressTest, stressReport } from '../portfolio/stress-result';
export { readReplayDates, readShiftStress, stressMove, type StressTest } from '../portfolio/stress-test';
export type { RiskWithVega } from '../risk/normal-vega';
