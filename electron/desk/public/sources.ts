/** The publishers that the desk may contact, and what each asks to have shown beside its data. */

interface Publisher {
  label: string;
  gives: string;
  /** The only host that its requests, and their redirects, may reach. DTCC's is looked up: see dtcc-bucket.ts. */
  origin: string;
  notice: string;
}

export const SOURCE_NAMES = ['fed', 'ecb', 'ecb-fx', 'euribor', 'boe', 'boe-curve', 'dtcc', 'treasury'] as const;
export type SourceName = (typeof SOURCE_NAMES)[number];

export const SOURCES: Record<SourceName, Publisher> = {
  fed: {
    label: 'New York Fed',
    gives: 'Fixings of SOFR and its 30-day average',
    origin: 'https://markets.newyorkfed.org',
    notice:
      'The SOFR and SOFR Averages data are subject to the Terms of Use posted at newyorkfed.org. The New York Fed is not responsible for publication of the SOFR and SOFR Averages data by Caplet Desk, does not sanction or endorse any particular republication, and has no liability for your use. Caplet Desk is not affiliated with the New York Fed. The New York Fed does not sanction, endorse, or recommend any products or services offered by Caplet Desk.',
  },
  ecb: {
    label: 'European Central Bank',
    gives: 'Fixings of €STR',
    origin: 'https://data-api.ecb.europa.eu',
    notice: 'Source of €STR: European Central Bank, which publishes it free of charge.',
  },
  'ecb-fx': {
    label: 'ECB’s exchange rates',
    gives: 'Euro reference exchange rates',
    origin: 'https://data-api.ecb.europa.eu',
    notice: 'Source of exchange rates: European Central Bank. They are reference rates, and not prices to deal at.',
  },
  euribor: {
    label: 'Bundesbank',
    gives: 'Fixings of EURIBOR, a day late',
    origin: 'https://api.statistiken.bundesbank.de',
    notice:
      'EURIBOR belongs to the European Money Markets Institute (EMMI). Any commercial use, such as valuing or settling a deal, needs a licence from EMMI: see emmi-benchmarks.eu. Source: Deutsche Bundesbank.',
  },
  boe: {
    label: 'Bank of England',
    gives: 'Fixings of SONIA',
    origin: 'https://www.bankofengland.co.uk',
    notice:
      'SONIA and/or SONIA Compounded Index data licensed under the Open Government Licence v3.0 and copyright the Governor and Company of the Bank of England. The trade marks “Bank of England” and “SONIA” are registered trade marks of the Bank of England.',
  },
  'boe-curve': {
    label: 'Bank of England’s curve',
    gives: 'The SONIA curve and its history',
    origin: 'https://www.bankofengland.co.uk',
    notice:
      'Source of the SONIA curve: Bloomberg Finance L.P. and Bank of England calculations. The Open Government Licence may not cover it.',
  },
  dtcc: {
    label: 'DTCC',
    gives: 'Curves from the day’s swaps, and an indicative USD vol',
    origin: 'https://kgc0418-tdw-data-0.s3.amazonaws.com',
    notice:
      'Swap and cap trades are from DTCC’s public report under CFTC rules. The curves and vol are Caplet Desk’s estimates from them, and are not quotes.',
  },
  treasury: {
    label: 'US Treasury',
    gives: 'A history of Treasury yields',
    origin: 'https://home.treasury.gov',
    notice: 'Source of Treasury yields: US Department of the Treasury. They are government yields, not swap rates.',
  },
};
