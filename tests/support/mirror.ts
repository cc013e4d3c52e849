// A server on this computer that answers in each publisher's layout. Every figure is invented.
import { createServer } from 'node:http';
import { strToU8, zipSync } from 'fflate';
import { businessDaysAfter, isBusinessDay } from '../../core/dates/calendar';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';

const calendar = (index) => BUILT_IN_INDICES.get(index).calendar;
const bankDate = (iso) => new Date(iso).toUTCString().slice(5, 16);

/** In percent, and different on each day of the month. */
const rateOn = (date, level) => Number((level + Number(date.slice(8)) / 1000).toFixed(3));

const PER_EURO = { USD: 1.1, GBP: 0.85, JPY: 170, CHF: 0.92, CAD: 1.6, SEK: 11 };

function openDays(index, from, before) {
  const days = [];
  for (let day = fromIso(from); day < fromIso(before); day++)
    if (isBusinessDay(calendar(index), day)) days.push(toIso(day));
  return days;
}

function tradeReport(date) {
  const start = toIso(businessDaysAfter(calendar('USD-SOFR'), fromIso(date), 2));
  const trade = (years, terms) => ({
    'Original Dissemination Identifier': '',
    'Action type': 'NEWT',
    'Event type': 'TRAD',
    'Execution Timestamp': `${date}T15:00:00Z`,
    'Effective Date': start,
    'Expiration Date': `${Number(start.slice(0, 4)) + years}${start.slice(4).replace('02-29', '02-28')}`,
    'Notional amount-Leg 1': '10000000',
    'Notional currency-Leg 1': 'USD',
    'Fixed rate-Leg 1': '',
    'Option Premium Amount': '',
    'Option Premium Currency': 'USD',
    'Strike Price': '',
    'Floating rate payment frequency period-Leg 1': 'MNTH',
    'Floating rate payment frequency period multiplier-Leg 1': '3',
    'UPI FISN': 'NA/Swap OIS USD',
    'UPI Underlier Name': 'USD-SOFR-COMPOUND',
    ...terms,
  });
  const rows = [
    ...[1, 2, 3, 4, 5, 7, 10, 15, 20, 30].flatMap((years) =>
      Array(5).fill(trade(years, { 'Fixed rate-Leg 1': '0.035' })),
    ),
    ...[100_000, 101_000].map((premium) =>
      trade(3, { 'UPI FISN': 'NA/O Call Epn USD', 'Strike Price': '0.04', 'Option Premium Amount': premium }),
    ),
  ];
  const lines = rows.map((row, n) => [`${fromIso(date)}${100 + n}`, ...Object.values(row)].join());
  const csv = [['Dissemination Identifier', ...Object.keys(rows[0])].join(), ...lines].join('\n');
  return zipSync({ [`CFTC_CUMULATIVE_RATES_${date.replaceAll('-', '_')}.csv`]: strToU8(csv) });
}

function published({ pathname: path, searchParams: query }, today, revised) {
  if (path.includes('/secured/')) {
    const refRates = openDays('USD-SOFR', query.get('startDate'), today).map((effectiveDate) =>
      path.includes('sofrai')
        ? { effectiveDate, type: 'SOFRAI', average30day: rateOn(effectiveDate, 3.6), average90day: 3.9, index: 1.2 }
        : { effectiveDate, type: 'SOFR', percentRate: revised[effectiveDate] ?? rateOn(effectiveDate, 3.5) },
    );
    return JSON.stringify({ refRates: refRates.reverse() });
  }
  if (path.includes('/EST/'))
    return [
      'KEY,FREQ,BENCHMARK_ITEM,DATA_TYPE_EST,TIME_PERIOD,OBS_VALUE',
      ...openDays('EUR-ESTR', query.get('startPeriod'), today).map(
        (date) => `EST.B.EU000A2X2A25.WT,B,EU000A2X2A25,WT,${date},${rateOn(date, 2)}`,
      ),
    ].join('\r\n');
  const currency = /\/EXR\/D\.(\w+)\.EUR\.SP00\.A$/.exec(path)?.[1];
  if (currency in PER_EURO)
    return [
      'KEY,FREQ,CURRENCY,CURRENCY_DENOM,EXR_TYPE,EXR_SUFFIX,TIME_PERIOD,OBS_VALUE',
      ...openDays('EUR-ESTR', query.get('startPeriod'), today).map(
        (date) => `EXR.D.${currency}.EUR.SP00.A,D,${currency},EUR,SP00,A,${date},${rateOn(date, PER_EURO[currency])}`,
      ),
    ].join('\r\n');
  if (path.includes('/BBIG1/')) {
    const key = `BBIG1.${path.split('/').at(-1)}`;
    const days = openDays('EUR-ESTR', '2025-01-01', today).map((date) => `${date},${rateOn(date, 2.1)},`);
    return [`"",${key},${key}_FLAGS`, 'unit,% p.a.,', '2024-12-29,.,No value available', ...days].join('\n');
  }
  if (path.includes('_iadb')) {
    const from = new Date(`${query.get('Datefrom').replaceAll('/', ' ')} UTC`).toISOString();
    const days = openDays('GBP-SONIA', from, today);
    return ['DATE,IUDSOIA', ...days.map((date) => `${bankDate(date)},${rateOn(date, 3.7)}`)].join('\r\n');
  }
  if (path.includes('treasury')) {
    const year = Number(query.get('field_tdr_date_value'));
    const extra = year >= 2025;
    const days = openDays('USD-SOFR', `${year}-01-01`, [today, `${year + 1}-01-01`].sort()[0]).reverse();
    return [
      `Date,"1 Mo",${extra ? '"1.5 Month",' : ''}"1 Yr","10 Yr"`,
      ...days.map((date) => `${date.slice(5, 7)}/${date.slice(8)}/${year},3.61,${extra ? '3.62,' : ''}3.45,3.99`),
    ].join('\n');
  }
  const day = /RATES_(\w+)\.zip/.exec(path)?.[1].replaceAll('_', '-');
  return day && tradeReport(day);
}

/** `faults` answers any address that holds its key, in place of the publisher's layout. */
export async function startMirror(today) {
  const mirror = { today, asked: [], faults: {}, revised: {} };
  const server = createServer((request, response) => {
    mirror.asked.push(request.url);
    const body = published(new URL(request.url, mirror.address), mirror.today, mirror.revised);
    const fault = Object.keys(mirror.faults).find((part) => request.url.includes(part));
    if (fault) mirror.faults[fault](response, body);
    else response.writeHead(body ? 200 : 404).end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return Object.assign(mirror, {
    address: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  });
}
