/** From a grid of quotes to a surface of caplet vols. */
import { tenorYears } from '../dates/tenor';
import { InputError } from '../errors';
import { firstAtLeast, range } from '../math/arrays';
import { percent } from '../words';
import type { Curves } from './market';
import { quotedCap, quotedCaplet, quotedIndex, type QuotedCap } from './quoted-cap';
import type { SurfaceData } from './schema';
import { append, emptyStrand, solveNext, type Strand, type StrandRules, type VolQuote } from './strand';
import { gridVolAt, strandVol, type QuoteFault, type Surface, type Tent } from './surface';

/** The instrument behind each tenor, in the file's order. */
export const quotedInstruments = (data: SurfaceData, market: Curves): QuotedCap[] =>
  data.tenors.map((tenor) =>
    (data.kind === 'cap' ? quotedCap : quotedCaplet)(quotedIndex(data, tenor), tenor, market, data.shift),
  );

function tentAt(strikes: ArrayLike<number>, centre: number): Tent {
  const next = firstAtLeast(strikes, centre);
  const after = strikes[next] === centre ? next + 1 : next;
  return {
    centre,
    below: next > 0 ? strikes[next - 1] : -Infinity,
    above: after < strikes.length ? strikes[after] : Infinity,
  };
}

/** Solves the quotes in order. One that fails is passed over like a gap, and recorded in `faults`. */
function solveStrand(
  data: SurfaceData,
  quotes: VolQuote[],
  rules: StrandRules,
  strikes: number[],
  faults: QuoteFault[],
): Strand {
  const strand = emptyStrand();
  let after = -Infinity;
  quotes.forEach((quote, n) => {
    const { row, column, cap, strike, vol } = quote;
    const tent = tentAt(strikes, strike);
    const refuse = (why: string, upTo: number): void => {
      const name = `the ${data.index} ${data.tenors[row]} vol at ${column === null ? 'the money' : percent(strike)}`;
      faults.push({
        row,
        column,
        ...tent,
        after,
        upTo,
        message: `${name} cannot be stripped: ${why}; correct or clear that quote`,
      });
    };
    if (cap.batch.count === 0 || cap.lastFixing <= after) return refuse('that cap adds no caplet', after);
    if (column === null && strikes.includes(strike)) return refuse('the grid quotes the same strike', after);
    const value = data.kind === 'cap' ? solveNext(strand, quote, rules) : vol - rules.base(cap.lastFixing, strike);
    if (typeof value === 'string') refuse(value, n === quotes.length - 1 ? Infinity : cap.lastFixing);
    else append(strand, quote, value, column === null ? tent : undefined);
    after = cap.lastFixing;
  });
  return strand;
}

export function buildSurface(data: SurfaceData, market: Curves): Surface {
  const caps = quotedInstruments(data, market);
  const rows = range(caps.length).sort((a, b) => tenorYears(data.tenors[a]) - tenorYears(data.tenors[b]));
  const quotesIn = (column: number | null): VolQuote[] =>
    rows.flatMap((row) => {
      const vol = (column === null ? data.atm?.[row] : data.vols[row][column]) ?? null;
      const cap = caps[row];
      return vol === null
        ? []
        : [{ row, column, cap, strike: column === null ? cap.atmStrike : data.strikes[column], vol }];
    });
  const given = range(data.strikes.length)
    .map(quotesIn)
    .filter((quotes) => quotes.length > 0)
    .sort((a, b) => a[0].strike - b[0].strike);

  const faults: QuoteFault[] = [];
  const linear = data.kind === 'caplet' || data.stripping === 'linear';
  const rules: StrandRules = { model: data.model, linear, base: () => 0 };
  const quotedStrikes = given.map((quotes) => quotes[0].strike);
  const columns = given
    .map((quotes) => solveStrand(data, quotes, rules, quotedStrikes, faults))
    .filter((strand) => strand.days.length > 0);
  const strikes = columns.map((strand) => strand.quotes[0].strike);
  const days = Int32Array.from(new Set(caps.filter((cap) => cap.batch.count > 0).map((cap) => cap.lastFixing))).sort();

  // At-the-money quotes alone stand on a grid of one strike whose vols are zero.
  const width = Math.max(columns.length, 1);
  const vols = new Float64Array(days.length * width);
  days.forEach((day, n) => columns.forEach((strand, k) => (vols[n * width + k] = strandVol(strand, linear, day, 0))));
  const surface: Surface = {
    data,
    linear,
    days,
    strikes: Float64Array.from(columns.length > 0 ? strikes : [0]),
    vols,
    columns,
    atm: undefined,
    faults,
  };

  const atm = solveStrand(
    data,
    quotesIn(null),
    { ...rules, base: (day, strike) => gridVolAt(surface, day, strike) },
    strikes,
    faults,
  );
  if (atm.days.length > 0) surface.atm = atm;
  else if (columns.length === 0) throw new InputError(faults[0].message);
  return surface;
}
