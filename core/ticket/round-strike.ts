/** Rounding a solved strike to a level that can be quoted. The deal is then priced at that strike. */
import { InputError } from '../basics/errors';
import { TRADE_FIELDS, type Locale } from '../formats/text/trade-fields';
import type { Market } from '../market/market';
import { inPeriod } from '../products/terms';
import type { Form } from './form';
import { readForm } from './read-form';
import { solveTicket } from './solve-ticket';

/** The fields to change: the strike, at the nearest multiple of `stepBp`, and the premium that it was solved for. */
export function roundSolvedStrike(form: Form, stepBp: number, locale: Locale, market: Market): Form {
  const draft = readForm(form, locale, market);
  const { solveFor } = draft;
  if (!solveFor) throw new InputError('No strike is being solved. Type zc or ? for one first.');
  if (draft.trade.instalments)
    throw new InputError('The strike is solved for listed instalments, which would no longer pay for a rounded one');
  const solved = inPeriod(solveTicket(draft, market).trade[solveFor] ?? 0, 0);
  const strike = Number(((Math.round((solved * 1e4) / stepBp) * stepBp) / 1e4).toFixed(10));
  return { [solveFor]: TRADE_FIELDS[solveFor].write(strike, locale), premium: '' };
}
