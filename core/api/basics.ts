/** Errors, warnings, input checks and formatting. */
export { cashIn, decimalsOf } from '../basics/currency';
export { attempt, inField, InputError, memoise, type ErrorCode } from '../basics/errors';
export { UNITS, writeAmount, writeNumber, type DecimalMark } from '../basics/numbers';
export { cash, counted, percent, quoted, utcMinute } from '../basics/text';
export { graded, labelsOf, warning, type GradedWarning, type Warning } from '../basics/warnings';
export { check } from '../checks/check';
export { dateSchema, rateSchema, vasicekFields } from '../checks/fields';
export { linspace, range, sum } from '../math/arrays';
