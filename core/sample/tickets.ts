/** The sample desk's clients and banks, and the tickets that it deals with them. Every name is plainly fictional. */
import type { Random } from '../math/random';
import type { Form } from '../ticket/form';
import { SAMPLE_INDICES, type SampleCurrency } from './markets';

export const BOOKS = { property: 'Real estate', corporate: 'Corporates', trading: 'Trading', loans: 'Loan caps' };

export const BANKS = ['Example Bank', 'Specimen Securities', 'Banque Fictive', 'Musterbank'];

const LANDLORDS: Record<SampleCurrency, string[]> = {
  USD: ['Anytown Apartments', 'Placeholder Hotels', 'Imaginary Storage', 'Mock Offices'],
  EUR: ['Beispiel Immobilien', 'Exemple Logistique'],
  GBP: ['Nowhere Estates', 'Pretend Student Homes'],
};

const COMPANIES: Record<SampleCurrency, string[]> = {
  USD: ['Fictitious Foods', 'Hypothetical Airlines', 'Make-Believe Media'],
  EUR: ['Muster Maschinen', 'Ejemplo Energía'],
  GBP: ['Mythical Water', 'Invented Rail'],
};

export interface SampleTicket {
  book: string;
  form: Form;
  /** Dealt with a bank on the same day, as its hedge. */
  hedge?: Form | undefined;
}

export const pick = <T>(random: Random, choices: readonly T[]): T =>
  choices[Math.floor(random.uniform() * choices.length)];

const QUARTER_POINT = 0.25;

/** Roughly where swap rates stand, in percent. */
const SWAP_RATES: Record<SampleCurrency, number> = { USD: 3.5, EUR: 2.5, GBP: 3.75 };

const strike = (random: Random, currency: SampleCurrency, quarters: readonly number[]): string =>
  String(SWAP_RATES[currency] + QUARTER_POINT * pick(random, quarters));

export const dealerForm = (currency: SampleCurrency, terms: Form): Form => ({
  index: SAMPLE_INDICES[currency],
  side: 'sell',
  normalSpread: '2',
  ...terms,
});

/** A bank makes the price of a hedge, so the desk pays away a little of its margin. */
const withBank = (random: Random, form: Form, terms: Form): Form => ({
  ...form,
  role: 'borrower',
  counterparty: pick(random, BANKS),
  normalSpread: '0.5',
  markup: '',
  ...terms,
});

function propertyCap(random: Random, currency: SampleCurrency): SampleTicket {
  const form = dealerForm(currency, {
    product: 'cap',
    counterparty: pick(random, LANDLORDS[currency]),
    notional: `${pick(random, [12, 18, 25, 32, 40, 55, 75])}m`,
    end: pick(random, ['3y', '3y', '4y', '5y']),
    capStrike: strike(random, currency, [-2, 0, 2, 2, 4, 6]),
    markup: '4bp',
  });
  const hedge = withBank(random, form, { side: 'buy' });
  return { book: BOOKS.property, form, hedge: random.uniform() < 0.5 ? hedge : undefined };
}

function corporateDeal(random: Random, currency: SampleCurrency): SampleTicket {
  const millions = pick(random, [20, 30, 50, 60, 100]);
  const capStrike = strike(random, currency, [2, 4, 6]);
  const terms = pick<Form>(random, [
    { product: 'cap', capStrike },
    { product: 'collar', capStrike, floorStrike: strike(random, currency, [-6, -4, -3]) },
    { product: 'floor', floorStrike: strike(random, currency, [-6, -4, -2]) },
    { product: 'corridor', capStrike, upperStrike: String(Number(capStrike) + 1.5) },
  ]);
  const form = dealerForm(currency, {
    counterparty: pick(random, COMPANIES[currency]),
    notional: `${millions}m`,
    end: pick(random, ['3y', '5y', '5y', '7y']),
    markup: '3bp',
    ...terms,
  });
  const hedge = withBank(random, form, {
    product: 'swap',
    side: terms.product === 'floor' ? 'sell' : 'buy',
    notional: `${millions / (terms.product === 'corridor' ? 10 : 5) + (terms.product === 'collar' ? millions / 5 : 0)}m`,
    fixedRate: 'par',
  });
  return { book: BOOKS.corporate, form, hedge: random.uniform() < 0.6 ? hedge : undefined };
}

function interbankDeal(random: Random, currency: SampleCurrency): SampleTicket {
  const level = strike(random, currency, [-2, 0, 0, 2]);
  const form = dealerForm(currency, {
    product: pick(random, ['cap', 'floor', 'straddle']),
    side: pick(random, ['buy', 'buy', 'sell']),
    counterparty: pick(random, BANKS),
    notional: `${pick(random, [25, 50, 50, 100])}m`,
    end: pick(random, ['3y', '4y', '5y', '7y', '10y']),
    capStrike: level,
    floorStrike: level,
    normalSpread: '0.5',
  });
  return { book: BOOKS.trading, form };
}

const randomCurrency = (random: Random): SampleCurrency => pick(random, ['USD', 'USD', 'USD', 'EUR', 'EUR', 'GBP']);

export const clientTicket = (random: Random): SampleTicket =>
  pick(random, [propertyCap, corporateDeal])(random, randomCurrency(random));

export const anyTicket = (random: Random): SampleTicket =>
  random.uniform() < 0.2 ? interbankDeal(random, randomCurrency(random)) : clientTicket(random);
