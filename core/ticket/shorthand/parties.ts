/** Splits a line into its terms and the parties' names at its end. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { Role } from '../../pricing/two-way';
import type { Form } from '../form';

export const PARTIES_HINT: Record<Role, string> = {
  dealer: 'Put a counterparty last, after "for"',
  borrower: 'Put names last: the borrower after "for", and the bank after "with"',
};

const UNIT = 'mm?|mio|mn|mln|million|bn|billion|yards?|k|y|yrs?|years?|mos?|mths?|months?|c|cents?|bps?|%';
const NUMBER = String.raw`(?:[$€£]|(?:usd|eur|gbp|chf|jpy|cad|sek|aud) ?)?\d[\d.,]*`;
const TERM = String.raw`(?:${NUMBER} ?(?:${UNIT})|\d+x\d+|zero[ -]cost|zc)(?=[\s,]|$)`;
/** After "for", a size, a term or a price is no name. */
const STARTS_AS_TERM = new RegExp(String.raw`^(?:${TERM}|${NUMBER}$|half a yard)`, 'i');
const CONTAINS_TERM = new RegExp(
  String.raw`\s(${TERM}|@|\d+[.,]\d+$|atmf?\b|(?:buy|sell|sofr|sonia|estr|e[136]|[136]s)$)`,
  'i',
);

function nameOf(text: string): string {
  const inQuotes = /^["“](.+)["”]$/.exec(text);
  if (inQuotes) return inQuotes[1];
  const term = CONTAINS_TERM.exec(text)?.[1];
  if (term) throw new InputError(`Put ${quoted(term)} before the name, or the whole name in quotes`);
  return text;
}

/**
 * A deal is done for a client: a dealer's is its counterparty, but an adviser's is the borrower, who deals with a bank.
 * The names are read only when asked for, since a line that is no deal must not raise an error.
 */
export function splitParties(line: string, role: Role): { terms: string; names: () => Form } {
  const prepositions = [...line.matchAll(role === 'dealer' ? /\sfor\s+/gi : /\s(?:for|with)\s+/gi)];
  const at =
    prepositions.find((preposition) => !STARTS_AS_TERM.test(line.slice(preposition.index + preposition[0].length)))
      ?.index ?? line.length;
  const terms = line.slice(0, at);
  const named = line.slice(at);
  function names(): Form {
    if (/\sfor\s+3M(\s|$)/.test(terms))
      throw new InputError('Is "3M" a size or a name? Say 3mm, or put the name in quotes');
    const client = (role === 'dealer' ? /^\sfor\s+(.+)/i : /\sfor\s+(.+?)(?:\swith\s|$)/i).exec(named)?.[1];
    if (role === 'dealer') return client ? { counterparty: nameOf(client) } : {};
    const bank = /\swith\s+(.+?)(?:\sfor\s|$)/i.exec(named)?.[1];
    return { ...(client ? { borrower: nameOf(client) } : {}), ...(bank ? { counterparty: nameOf(bank) } : {}) };
  }
  return { terms, names };
}
