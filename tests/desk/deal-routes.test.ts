import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testDesk } from '../support/desk';
import { AS_OF, EN, pv } from '../support/pricing';
import { runs } from '../support/runs';

const INDEX = 'EUR-EURIBOR-6M';
const START = '2026-03-19';
const LIMIT = 20_000;

/** A DV01 of a 5-year 3% cap is under 2.5 bp of its notional, and over 0.5 bp, so only the large one passes the limit. */
const SIZES = { usual: 25e6, large: 450e6, slip: 25e9, small: 25e3 };

const anyDeal = fc.record({
  side: fc.constantFrom('buy', 'sell'),
  size: fc.constantFrom('usual', 'usual', 'large', 'slip', 'small'),
  strike: fc.constantFrom(0.03, 0.03, 0.0003),
  price: fc.constantFrom('fair', 'fair', 'thousandth', 'wrong sign'),
});

function termsOf({ side, size, strike, price }) {
  const terms = {
    product: 'cap',
    side,
    index: INDEX,
    notional: SIZES[size],
    start: START,
    end: '5Y',
    capStrike: strike,
  };
  const fair = pv({ ...terms, side: 'buy' });
  const premium = Math.round({ fair, thousandth: fair / 1000, 'wrong sign': -fair }[price]);
  return { ...terms, tradeDate: AS_OF, premium, premiumDate: START, counterparty: 'Acme' };
}

const formOf = ({ capStrike, notional, premium, ...terms }) => ({
  ...terms,
  notional: String(notional),
  capStrike: `${capStrike * 1e4}bp`,
  premium: premium === undefined ? '' : String(premium),
});

/** What a careful colleague would query, from how the deal was made up and not from its figures. */
const expectedOf = ({ size, strike, price }) => [
  ...(size === 'slip' || size === 'small' ? ['notional'] : []),
  ...(strike < 0.001 ? ['strike'] : []),
  ...(price === 'fair' ? [] : ['premium']),
  ...(size === 'large' || size === 'slip' ? ['limit'] : []),
];

const KINDS = {
  notional: /^The notional, .* is far from/,
  strike: /^The cap strike, .* is far from/,
  premium: /^The premium/,
  limit: /^Net DV01 in A would be .* past its limit/,
};
const kindOf = (text) => Object.keys(KINDS).find((kind) => KINDS[kind].test(text)) ?? text;

/** Each gives the call that would store the terms in book A, after whatever that route needs first. */
const BOOKING_ROUTES = {
  ticket: async ({ seen }, terms) => ['bookTicket', { ...(await seen(formOf(terms))), book: 'A' }],
  async quote({ saveQuote }, terms) {
    const id = await saveQuote(formOf({ ...terms, premium: undefined }));
    return ['tradeQuotes', { ids: [id], premium: String(terms.premium), book: 'A', locale: EN }];
  },
  async 'reopened quote'({ saveQuote, seen }, terms) {
    const id = await saveQuote(formOf({ ...terms, premium: undefined }));
    return ['bookTicket', { ...(await seen({ ...formOf(terms), requoteOf: String(id) })), book: 'A' }];
  },
  import: async (_, terms) => [
    'commitImport',
    { text: JSON.stringify([{ ...terms, id: 'D1' }]), options: { as: 'trades' }, name: 'a file', book: 'A' },
  ],
  async correction({ bookTicket, seen }, terms) {
    const id = await bookTicket(formOf({ ...terms, notional: 2e7, capStrike: 0.031, premium: 3e5 }));
    return ['amendDeal', { ...(await seen(formOf(terms))), deal: { id, version: 1 }, reason: '' }];
  },
};

async function limitedDesk() {
  const made = await testDesk();
  made.desk.store.books.ensure('A');
  const typed = { delta: String(LIMIT), bucket: '', gamma: '', vega: '' };
  await made.call('setLimits', { book: 'A', currency: 'EUR', typed, locale: EN });
  return made;
}

/** Tries a change unconfirmed, then confirms it. Gives what was asked, once the refusal is seen to have stored nothing. */
async function asked({ call, desk }, [method, input]) {
  const before = desk.store.stamps();
  const unconfirmed = await call(method, input).then(
    () => [],
    (error) => error.unconfirmed ?? Promise.reject(error),
  );
  if (unconfirmed.length > 0) {
    expect(desk.store.stamps()).toEqual(before);
    await expect(call(method, { ...input, confirmed: unconfirmed.slice(1) })).rejects.toMatchObject({
      unconfirmed: expect.arrayContaining([unconfirmed[0]]),
    });
    await call(method, { ...input, confirmed: unconfirmed });
  }
  return unconfirmed.map((text) => text.replace(/^Q\d+: /, ''));
}

async function stateOf({ call }, id = 'D1') {
  const { rows } = await call('dealRows', { book: null, asOf: null });
  const { values } = await call('dealValues', { book: null, asOf: null });
  const { flows } = await call('dealDetail', { id, asOf: null, locale: EN });
  const { book, status, n } = rows.find((row) => row.id === id);
  return { book, status, value: values[n], flows };
}

test('a new deal meets the same checks, and is stored the same, by every route', async () => {
  await fc.assert(
    fc.asyncProperty(anyDeal, async (deal) => {
      const terms = termsOf(deal);
      const results = [];
      for (const [route, prepare] of Object.entries(BOOKING_ROUTES)) {
        const made = await limitedDesk();
        const warnings = await asked(made, await prepare(made, terms));
        expect(warnings.map(kindOf).sort(), route).toEqual(expectedOf(deal).sort());
        results.push({ warnings: warnings.sort(), ...(await stateOf(made)) });
      }
      expect(results[0].value / pv(terms)).toBeCloseTo(1, 9);
      for (const result of results) expect(result).toEqual(results[0]);
    }),
    {
      numRuns: runs(5),
      examples: [
        [{ side: 'sell', size: 'usual', strike: 0.03, price: 'fair' }],
        [{ side: 'buy', size: 'slip', strike: 0.0003, price: 'thousandth' }],
      ],
    },
  );
});

const change = ({ desk }, wanted, id = 'D1') => [
  'changeDeals',
  { deals: [{ id, version: desk.store.deals.versionsOf(id).length }], change: wanted, reason: '', locale: EN },
];

async function onTicket({ call, seen }, typed) {
  const { form, version } = await call('dealDetail', { id: 'D1', asOf: null, locale: EN });
  return ['amendDeal', { ...(await seen({ ...form, ...typed })), deal: { id: 'D1', version }, reason: '' }];
}

/** A cap of a year's standing, whose one settled payoff is known by hand. */
const SEASONED = { product: 'cap', index: INDEX, start: '2025-03-19', end: '5Y', capStrike: 0.02, includeFirst: true };
const paidOn = ({ notional }) => (notional * (0.025 - 0.02) * 184) / 360;

/** The routes from one state to the next. A state that the deal has had before can also be reached by going back. */
function routesTo(next, now, history) {
  const earlier = history.findLastIndex((state) => JSON.stringify(state) === JSON.stringify(next));
  const direct = {
    notional: [(made) => onTicket(made, { notional: String(next.notional) })],
    counterparty: [
      (made) => onTicket(made, { counterparty: next.counterparty }),
      (made) => change(made, { type: 'counterparty', text: next.counterparty }),
    ],
    book: [(made) => change(made, { type: 'move', book: next.book })],
    cancelled: next.cancelled ? [(made) => change(made, { type: 'cancel' })] : [],
  }[Object.keys(next).find((field) => next[field] !== now[field])];
  return [
    ...direct,
    ...(earlier >= 0 ? [(made) => change(made, { type: 'undo', to: earlier + 1 })] : []),
    ...(earlier >= 0 && earlier === history.length - 2 ? [(made) => change(made, { type: 'undo' })] : []),
  ];
}

const FLIPS = {
  notional: (now) => ({ notional: now.notional === SIZES.usual ? SIZES.large : SIZES.usual }),
  counterparty: (now) => ({ counterparty: now.counterparty === 'Acme' ? 'Birch' : 'Acme' }),
  book: (now) => ({ book: now.book === 'A' ? 'B' : 'A' }),
  cancelled: (now) => ({ cancelled: !now.cancelled }),
};

const breaches = ({ notional, book, cancelled }) => notional === SIZES.large && book === 'A' && !cancelled;
const cash = (amount) => amount.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 });

function expectedOfChange(now, next) {
  const [was, is] = [now, next].map((state) => cash(state.cancelled ? 0 : paidOn(state)));
  return [
    ...(was === is ? [] : [expect.stringContaining(`the payoff of 2025-09-19 from ${was} to ${is}`)]),
    ...(now.counterparty === next.counterparty ? [] : [expect.stringMatching(/^This moves 1 settled payment/)]),
    ...(breaches(next) && !breaches(now) ? [expect.stringMatching(KINDS.limit)] : []),
  ];
}

test('a held deal meets the same checks, and ends the same, whichever routes change it', async () => {
  const steps = fc.array(fc.record({ field: fc.constantFrom(...Object.keys(FLIPS)), route: fc.nat(5) }), {
    minLength: 6,
    maxLength: 10,
  });
  await fc.assert(
    fc.asyncProperty(steps, async (wanted) => {
      const made = await limitedDesk();
      const history = [{ notional: SIZES.usual, counterparty: 'Acme', book: 'A', cancelled: false }];
      const store = (as, text) => made.confirm('commitImport', { text, options: { as }, name: as, book: 'A' });
      await store('fixings', `date,${INDEX}\n2025-03-17,2.5%\n2025-09-17,2.3%\n2026-03-17,2.4%`);
      await store('trades', JSON.stringify([{ ...SEASONED, id: 'D1', notional: SIZES.usual, counterparty: 'Acme' }]));
      const unit = (await stateOf(made)).value / SIZES.usual;
      for (const { field, route } of wanted) {
        const now = history.at(-1);
        const next = { ...now, ...FLIPS[now.cancelled ? 'cancelled' : field](now) };
        const routes = routesTo(next, now, history);
        expect(await asked(made, await routes[route % routes.length](made))).toEqual(expectedOfChange(now, next));
        history.push(next);
        expect(await stateOf(made)).toMatchObject({
          book: next.book,
          status: next.cancelled ? 'cancelled' : 'live',
          value: expect.closeTo(next.cancelled ? 0 : unit * next.notional, 2),
        });
      }
    }),
    { numRuns: runs(8) },
  );
});
