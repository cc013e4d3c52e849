// Each kind of change to the market is made by every route that can make it, and compared with a plain model.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMarket } from '../../core/market/schema';
import { readForDesk, storeReading } from '../../electron/desk/import/importing';
import { addLink, followLink } from '../../electron/desk/import/links';
import { storeCollected } from '../../electron/desk/public/store';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { testDesk } from '../support/desk';
import { AS_OF, EN } from '../support/pricing';
import { scratch } from '../support/scratch';
import { changeMarket } from '../support/set-market';
import { runs } from '../support/runs';

const USD = 'USD-SOFR';
const TENORS = ['1Y', '2Y', '5Y'];
const FIXING_DAYS = ['02', '03', '04', '05', '06', '09', '10'].map((day) => `2026-03-${day}`);
const DEAL = { id: 'L1', product: 'cap', index: USD, notional: 1e7, capStrike: 0.04, start: '2027-06-15', end: '2Y' };
const PERIOD_ENDS = ['2027-09-15', '2027-12-15', '2028-03-15', '2028-06-15', '2028-09-15', '2028-12-15'];
const MID_PERIOD = ['2027-08-04', '2027-11-03', '2028-02-02', '2028-05-03', '2028-08-02', '2028-11-01'];

/** The model. Its figures are whole basis points. */
const START = { rates: [400, 400, 400], vol: 100, fixings: [400], holidays: [] };

const marketOf = ({ rates, vol, fixings, holidays }) =>
  parseMarket({
    asOf: AS_OF,
    curves: [{ index: USD, quotes: TENORS.map((tenor, n) => ({ type: 'ois', tenor, rate: rates[n] / 1e4 })) }],
    surfaces: [{ index: USD, kind: 'cap', model: 'normal', tenors: ['5Y'], strikes: [0.04], vols: [[vol / 1e4]] }],
    fixings: { [USD]: Object.fromEntries(fixings.map((rate, n) => [FIXING_DAYS[n], rate / 1e4])) },
    ...(holidays.length > 0 && { calendars: { US: holidays } }),
  });

const inBp = (rate) => Number((1e4 * rate).toFixed(6));
const modelOf = ({ curves, surfaces, fixings, calendars }) => ({
  rates: curves[0].quotes.map(({ rate }) => inBp(rate)),
  vol: inBp(surfaces[0].vols[0][0]),
  fixings: Object.values(fixings[USD]).map(inBp),
  holidays: calendars?.US ?? [],
});

/** A large change is well past its limit, and a small one well within it. Each gives the next state, and its own typed forms. */
const KINDS = {
  quote(state, { large, size }) {
    const row = size % TENORS.length;
    const rates = state.rates.with(row, state.rates[row] + (large ? 100 + size : size));
    return {
      next: { ...state, rates },
      warning: /zero rate moves/,
      table: ['curve', `Tenor,Rate (%)\n${TENORS[row]},${rates[row] / 100}\n`],
      typed: ['editMarket', { edit: { type: 'quotes', index: USD, row, text: `${rates[row] / 100}` }, locale: EN }],
    };
  },
  vol(state, { large, size }) {
    const jumped = state.vol > 150 ? state.vol - 80 : state.vol + 80;
    const vol = large ? jumped : state.vol + size;
    return {
      next: { ...state, vol },
      warning: /at-the-money vol moves/,
      table: ['surface', `Normal vols (bp),4%\n5Y,${vol}\n`],
      typed: ['editMarket', { edit: { type: 'vols', index: USD, row: 0, column: 0, text: `${vol}` }, locale: EN }],
    };
  },
  fixing(state, { large, size }) {
    const date = FIXING_DAYS[state.fixings.length];
    const rate = state.fixings.at(-1) + (large ? 120 + size : size);
    return {
      next: { ...state, fixings: [...state.fixings, rate] },
      warning: /fixing of/,
      table: ['fixings', `Date,Rate (%)\n${date},${rate / 100}\n`],
      typed: ['editMarket', { edit: { type: 'fixing', index: USD, date, text: `${rate / 100}` }, locale: EN }],
      published: { refRates: [{ effectiveDate: date, type: 'SOFR', percentRate: rate / 100 }] },
    };
  },
  holiday(state, { large }) {
    const date = (large ? PERIOD_ENDS : MID_PERIOD)[state.holidays.length];
    return {
      next: { ...state, holidays: [...state.holidays, date].sort() },
      warning: /Moves the dates of 1 booked deal: L1/,
      typed: ['setHolidays', { name: 'US', text: date, isNew: true, locale: EN }],
    };
  },
};

async function routesOnDesk() {
  const { desk, call, confirm } = await testDesk();
  const { file } = scratch();
  const held = () => modelOf(workingMarket(desk).data);
  const put = (state) => changeMarket(desk, () => marketOf(state));
  put(START);
  await confirm('commitImport', { text: JSON.stringify([DEAL]), options: { as: 'trades' }, name: 'deals', book: 'A' });

  /** Returns what was asked. Until that is confirmed, the market must stand. */
  async function ask(method, input) {
    const before = held();
    const confirmed = await call(method, input).then(
      () => [],
      (error) => error.unconfirmed ?? Promise.reject(error),
    );
    if (confirmed.length === 0) return confirmed;
    expect(held()).toEqual(before);
    await call(method, { ...input, confirmed });
    return confirmed;
  }
  async function throughDialog(source) {
    const { warningsToConfirm } = (await call('previewImport', source)).understood;
    expect(await ask('commitImport', { ...source, name: 'file', book: '' })).toEqual(warningsToConfirm);
    return warningsToConfirm;
  }
  const tableOf = ({ table, next }) =>
    table ? { text: table[1], options: { as: table[0], index: USD } } : wholeFile(next);
  const wholeFile = (state) => ({ text: JSON.stringify(marketOf(state)), options: { as: 'market' } });
  const retrace = async (direction) =>
    ask('retraceMarket', { direction, id: (await call('marketHistory'))[direction].id });
  async function afterLinkRead(state) {
    const [{ id, error }] = desk.store.links.list();
    if (error) expect(held()).toEqual(state);
    const warnings = error ? await ask('acceptLink', { id }) : [];
    expect(desk.store.links.list()[0].error).toBeNull();
    desk.store.links.remove(id);
    return warnings;
  }

  const routes = {
    typed: ({ typed }) => ask(...typed),
    paste: (change) => throughDialog(tableOf(change)),
    drop({ next }) {
      const { text, options } = wholeFile(next);
      return throughDialog({ base64: Buffer.from(text).toString('base64'), options });
    },
    async command(change) {
      const { text, options } = tableOf(change);
      const { reading } = await readForDesk(desk, Buffer.from(text), options);
      storeReading(desk, reading, options, { name: 'file', book: '', confirmed: 'all' });
      return reading.rowLog.notes.filter((note) => change.warning.test(note));
    },
    async newLink(change, state) {
      const { text, options } = tableOf(change);
      await addLink(desk, file('new.txt', text), options);
      return afterLinkRead(state);
    },
    async savedLink({ next }, state) {
      await addLink(desk, file('market.json', wholeFile(state).text), { as: 'market' });
      file('market.json', wholeFile(next).text);
      await followLink(desk, desk.store.links.list()[0]);
      return afterLinkRead(state);
    },
    async fetch({ published }, state) {
      if (!published) return undefined;
      const files = [{ index: USD, bytes: Buffer.from(JSON.stringify(published)) }];
      if (!(await storeCollected(desk, [{ source: 'fed', files }], false)).heldBack) return [];
      expect(held()).toEqual(state);
      return ask('acceptPublic', { what: 'market' });
    },
    mark({ next }, state) {
      if (next.vol === state.vol) return undefined;
      const marketStamp = desk.store.stamps(['market']).market;
      return ask('keepVolMark', { surface: marketOf(next).surfaces[0], label: 'Mark', marketStamp });
    },
    // A snapshot never changes the holidays of a calendar that the market has.
    snapshot: ({ next }, state) =>
      state.holidays.length > 0 && next.holidays !== state.holidays
        ? undefined
        : ask('useSnapshot', { id: desk.store.transaction(() => desk.store.markets.store(marketOf(next))) }),
    undo({ next }, state) {
      put(next);
      put(state);
      return retrace('undo');
    },
    async redo({ next }) {
      put(next);
      await retrace('undo');
      return retrace('redo');
    },
  };
  return { routes, put, held };
}

test('every route gives the same warnings and the same market', async () => {
  const { routes, put, held } = await routesOnDesk();
  const step = fc.record({
    kind: fc.constantFrom(...Object.keys(KINDS)),
    large: fc.boolean(),
    size: fc.integer({ min: 1, max: 9 }),
  });
  const everyKind = (large) => [Object.keys(KINDS).map((kind) => ({ kind, large, size: 2 }))];
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 5 }), async (steps) => {
      let state = START;
      for (const { kind, ...move } of steps) {
        const change = KINDS[kind](state, move);
        let first;
        for (const [name, route] of Object.entries(routes)) {
          put(state);
          const warnings = await route(change, state);
          if (!warnings) continue;
          expect(warnings, name).toEqual(move.large ? [expect.stringMatching(change.warning)] : []);
          expect(warnings, name).toEqual((first ??= warnings));
          expect(held(), name).toEqual(change.next);
        }
        state = change.next;
      }
    }),
    { seed: 24, numRuns: runs(10), examples: [everyKind(true), everyKind(false)], endOnFailure: true },
  );
});
