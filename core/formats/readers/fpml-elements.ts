/** The elements that an FpML trade may have: those that are read, and those that change no payment. Any other is refused. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { childrenOf, textAt, type XmlElement } from '../text/xml';

/** A value with no children; a value out of a list; anything at all; or these children, of which a `name*` may repeat. */
type Content = 'value' | readonly string[] | 'any' | Children;
interface Children {
  [name: string]: Content;
}

const each = (content: Content, names: string): Children =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, content]));
const values = (names: string): Children => each('value', names);
const harmless = (names: string): Children => each('any', names.replace(/\S+/g, '$&*'));

const PERIOD = values('periodMultiplier period');
const CENTRES = { businessCenters: values('businessCenter*'), businessCentersReference: 'value' } as const;
const ADJUSTMENTS: Children = { businessDayConvention: 'value', ...CENTRES };
const DATE: Children = { ...values('unadjustedDate adjustedDate'), dateAdjustments: ADJUSTMENTS };
const OFFSET: Children = { ...PERIOD, dayType: ['Business', 'Calendar'] };
const RELATIVE_DATE: Children = { ...OFFSET, ...ADJUSTMENTS, dateRelativeTo: 'value' };
const SCHEDULE: Children = { initialValue: 'value', 'step*': values('stepDate stepValue') };
const STRIKES: Children = { ...SCHEDULE, ...values('buyer seller') };
const PARTIES = values('payerPartyReference receiverPartyReference payerAccountReference receiverAccountReference');
const STUB: Children = { 'floatingRate*': { floatingRateIndex: 'value', indexTenor: PERIOD } };
const NO = ['false', '0'];

const PAYMENT: Children = {
  ...PARTIES,
  paymentAmount: values('currency amount'),
  paymentDate: DATE,
  adjustedPaymentDate: 'value',
  ...harmless(`paymentType premiumType pricePerOption percentageOfNotional settlementInformation discountFactor
    presentValueAmount`),
};

const RATE: Children = {
  floatingRateIndex: 'value',
  indexTenor: PERIOD,
  calculationParameters: {
    calculationMethod: ['Compounding', 'Averaging', 'CompoundedIndex'],
    applicableBusinessDays: CENTRES,
    lookback: values('offsetDays'),
    lockout: values('offsetDays'),
    observationShift: { offsetDays: 'value', observationPeriodDates: ['Standard'] },
  },
  floatingRateMultiplierSchedule: SCHEDULE,
  spreadSchedule: SCHEDULE,
  capRateSchedule: STRIKES,
  floorRateSchedule: STRIKES,
  // To 0.001% or finer, as the rates are published.
  finalRateRounding: { roundingDirection: ['Nearest'], precision: ['5', '6', '7', '8', '9', '10', '11', '12'] },
  averagingMethod: ['Weighted', 'Unweighted'],
  negativeInterestRateTreatment: ['NegativeInterestRateMethod', 'ZeroInterestRateMethod'],
};

const STREAM: Children = {
  ...PARTIES,
  calculationPeriodDates: {
    effectiveDate: DATE,
    terminationDate: DATE,
    calculationPeriodDatesAdjustments: ADJUSTMENTS,
    ...values('firstRegularPeriodStartDate lastRegularPeriodEndDate stubPeriodType'),
    calculationPeriodFrequency: { ...PERIOD, rollConvention: 'value' },
  },
  paymentDates: {
    ...values('calculationPeriodDatesReference firstPaymentDate lastRegularPaymentDate'),
    paymentFrequency: PERIOD,
    payRelativeTo: ['CalculationPeriodEndDate', 'CalculationPeriodStartDate'],
    paymentDaysOffset: OFFSET,
    paymentDatesAdjustments: ADJUSTMENTS,
  },
  resetDates: {
    calculationPeriodDatesReference: 'value',
    resetRelativeTo: ['CalculationPeriodStartDate', 'CalculationPeriodEndDate'],
    initialFixingDate: RELATIVE_DATE,
    fixingDates: RELATIVE_DATE,
    rateCutOffDaysOffset: { periodMultiplier: 'value', period: ['D'], dayType: ['Business'] },
    resetFrequency: PERIOD,
    resetDatesAdjustments: ADJUSTMENTS,
  },
  calculationPeriodAmount: {
    calculation: {
      notionalSchedule: { notionalStepSchedule: { ...SCHEDULE, currency: 'value' } },
      floatingRateCalculation: RATE,
      ...values('dayCountFraction compoundingMethod'),
    },
  },
  stubCalculationPeriodAmount: { calculationPeriodDatesReference: 'value', initialStub: STUB, finalStub: STUB },
  principalExchanges: each(NO, 'initialExchange finalExchange intermediateExchange'),
  cashflows: { cashflowsMatchParameters: ['true', '1'], ...harmless('paymentCalculationPeriod') },
};

const TRADE: Children = {
  tradeHeader: 'any',
  capFloor: {
    ...harmless('primaryAssetClass secondaryAssetClass assetClass productType productId'),
    capFloorStream: STREAM,
    'premium*': PAYMENT,
    'additionalPayment*': PAYMENT,
  },
  ...harmless(`otherPartyPayment brokerPartyReference calculationAgent calculationAgentBusinessCenter determiningParty
    hedgingParty collateral documentation governingLaw allocations approvals`),
};

const namesIn = (element: XmlElement): string[] =>
  Object.keys(element).filter((name) => childrenOf(element, name).length > 0);

function checkContent(element: XmlElement, content: Content, path: string[]): void {
  if (content === 'any') return;
  const formatPath = (...more: string[]): string => [...path, ...more].slice(-2).join('/').slice(0, 120);
  const isValue = content === 'value' || Array.isArray(content);
  const text = textAt(element, '') ?? '';
  if (Array.isArray(content) && !content.includes(text))
    throw new InputError(`its ${formatPath()} is ${quoted(text)}, which is not supported`);
  const allowed = isValue ? {} : (content as Children);
  for (const name of namesIn(element)) {
    const key = [name, `${name}*`].find((known) => Object.hasOwn(allowed, known));
    if (!key) throw new InputError(`its ${formatPath(name)} is not supported`);
    const children = childrenOf(element, name);
    if (key === name && children.length > 1) throw new InputError(`it has more than one ${formatPath(name)}`);
    for (const child of children) checkContent(child, allowed[key], [...path, name]);
  }
}

export const checkElements = (trade: XmlElement): void => checkContent(trade, TRADE, ['trade']);

const LIFECYCLE_EVENT = /Retracted$|Cancell?ed$|^(termination|novation|increase|withdrawal|optionExercise)$/;

/** A message's envelope is its sender's own, but one that withdraws or changes a trade does not describe a live one. */
export function checkEnvelope(element: XmlElement): void {
  for (const name of namesIn(element).filter((other) => other !== 'trade')) {
    if (LIFECYCLE_EVENT.test(name))
      throw new InputError(`its ${name.slice(0, 80)} is not supported: only a new trade can be read`);
    childrenOf(element, name).forEach(checkEnvelope);
  }
}
