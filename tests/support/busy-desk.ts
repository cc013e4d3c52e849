// A desk with some of everything, made through the product's own methods.
import { readFileSync } from 'node:fs';
import { invoke } from '../../electron/desk/api';
import { readForDesk, storeReading } from '../../electron/desk/import/importing';
import { addLink } from '../../electron/desk/import/links';
import { openDesk } from '../../electron/runtime/open-desk';
import { confirming } from './confirming';
import { AS_OF, EN } from './pricing';

export const CAP = {
  product: 'cap',
  side: 'sell',
  index: 'EUR-EURIBOR-6M',
  notional: '25m',
  end: '9m',
  frequency: '3m',
  capStrike: '3',
};
const LOAN_TERMS = { index: 'EUR-EURIBOR-6M', notional: 25e6, start: '2026-05-01', end: '3Y', margin: 0.025 };

export const callsOn =
  (desk) =>
  async (method, input = null) => {
    const reply = await invoke(desk, method, input);
    if (!reply.ok) throw new Error(`${method}: ${reply.error.message}`);
    return reply.value;
  };

/** Books a ticket, confirming every warning. */
export async function book(call, form = CAP) {
  const ticket = { form, locale: EN };
  const { marketStamp } = await call('priceTicket', ticket);
  const { bookingWarnings } = await call('reviewTicket', ticket);
  return call('bookTicket', { ...ticket, marketStamp, book: 'Flöw “A”', confirmed: bookingWarnings });
}

/** Each round trades a quote, its requote and a package of two legs, and saves a loan that one of the deals hedges. */
export async function makeBusyDesk(db, rounds) {
  let time = new Date(`${AS_OF}T12:00:00`).getTime();
  const desk = await openDesk({ db, now: () => new Date(time++) });
  const call = callsOn(desk);
  const options = { as: 'history', yields: 'zero' };
  const { reading } = await readForDesk(desk, readFileSync('examples/history.csv'), options);
  storeReading(desk, reading, options, { name: 'Rates', book: '' });
  await addLink(desk, 'examples/curve.csv', { as: 'curve', index: 'USD-SOFR' });
  const { marketStamp } = await call('priceTicket', { form: CAP, locale: EN });

  async function trade(form) {
    const { id } = await call('saveQuote', { form, locale: EN, marketStamp });
    const dealt = { ids: [id], premium: '', locale: EN };
    const [{ bookingWarnings }] = await call('reviewQuotes', dealt);
    const [deal] = await call('tradeQuotes', { ...dealt, book: 'Flöw “A”', confirmed: bookingWarnings });
    return { id, deal };
  }
  for (let round = 1; round <= rounds; round++) {
    const counterparty = `O'Neil; 株式会社 \\ 🏦 ${round}`;
    const { id, deal } = await trade({ ...CAP, counterparty });
    await trade({ ...CAP, counterparty, capStrike: '3.1', requoteOf: String(id) });
    const legs = [CAP, { ...CAP, side: 'buy', capStrike: '4' }];
    const typed = { legs, shared: { counterparty }, locale: EN, quotedAs: null };
    const confirmed = (await call('reviewPackage', typed)).flatMap(({ bookingWarnings }) => bookingWarnings);
    await call('bookPackage', { ...typed, marketStamp, book: 'Packages', confirmed });
    await call('saveLoan', {
      loan: { id: `Loan ${round}`, borrower: counterparty, terms: LOAN_TERMS, hedges: [deal] },
    });
  }
  await call('requestBids', { loan: 'Loan 1', strike: '4', due: '', locale: EN });
  await confirming(call)('changeDeals', {
    deals: [{ id: 'D2', version: 1 }],
    change: { type: 'cancel' },
    reason: 'Twice',
  });
  await call('mark');
  await call('withdrawMark', { id: 1, asOf: AS_OF, reason: 'Too early' });
  await call('mark');
  desk.close();
}
