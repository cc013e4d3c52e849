import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { check } from '../../../core/checks/check';
import { tenorYears } from '../../../core/dates/tenor';
import { estimateVasicek, principalComponents } from '../../../core/history/factors';
import { zeroCurves } from '../../../core/history/history';
import { misfitsOf } from '../../../core/models/definitions/misfit';
import { compareModels } from '../../../core/ticket/compare-models';
import type { Form } from '../../../core/ticket/form';
import { writePricing } from '../../../core/ticket/model-fields';
import { readForm } from '../../../core/ticket/read-form';
import { scheduleOf } from '../../../core/trades/dates';
import { MODEL_NAMES, MODELS, pricingSchema } from '../../../core/trades/models';
import { method } from '../shared/desk';
import { historyId, loadHistory } from '../shared/histories';
import { localeSchema } from '../shared/inputs';
import { withRole } from '../shared/role';
import { ticketMarket } from '../shared/working-market';
import { typedTicket } from './methods';

/** Numbers to six figures, as a trader would type them. */
const tidy = <T>(value: T): T =>
  JSON.parse(
    JSON.stringify(value, (_, part: unknown) => (typeof part === 'number' ? Number(part.toPrecision(6)) : part)),
  ) as T;

export const modelMethods = {
  compareModels: method(
    'view',
    typedTicket,
    (desk, { form, locale }) => compareModels(withRole(desk, form), locale, ticketMarket(desk, form)),
  ),

  /** The ticket's model against the market; if it has no calibration, the first model that has. */
  misfit: method(
    'view',
    typedTicket,
    (desk, { form, locale }) => {
      const market = ticketMarket(desk, form);
      const { trade, model, parameters } = readForm(form, locale, market);
      const named =
        model !== 'surface' && MODELS[model].calibrate
          ? { model, ...parameters }
          : { model: MODEL_NAMES.find((name) => MODELS[name].calibrate) };
      const { pricing } = check(z.object({ pricing: pricingSchema }), { pricing: named });
      const definition = MODELS[pricing.model];
      definition.check?.(pricing);
      const scope = { market, index: trade.index, end: Math.max(...scheduleOf(trade, market).dates) };
      const found = definition.calibrate?.(pricing, scope);
      if (!found) throw new InputError(`${definition.inWords} has no calibration`, 'model');
      return {
        pricing: found.pricing,
        name: definition.inWords,
        summary: found.summary.replaceAll('.', locale.decimal),
        rows: misfitsOf(found, scope),
        load: writePricing(tidy(found.pricing), locale),
      };
    },
  ),

  fromHistory: method(
    'view',
    z.strictObject({ id: historyId, locale: localeSchema }),
    (desk, { id, locale }) => {
      const history = loadHistory(desk, id);
      const curves = zeroCurves(history);
      const tenors = curves.years.map(
        (years) => history.series.find((name) => /^\d+[DWMY]$/.test(name) && tenorYears(name) === years) ?? '',
      );
      const components = principalComponents(curves).slice(0, 3);
      const volCurve = Object.fromEntries(tenors.map((tenor, n) => [tenor, Number(components[0].vols[n].toFixed(6))]));
      const vasicek = tidy(estimateVasicek({ dates: curves.dates, rates: curves.zeros.map(([shortest]) => shortest) }));
      const loads: Record<'hjm' | 'vasicek', Form> = {
        hjm: { vol: '', meanReversion: '', ...writePricing({ model: 'hjm', volCurve }, locale) },
        vasicek: { rate: '', ...writePricing({ model: 'vasicek', ...vasicek }, locale) },
      };
      return { tenors, years: curves.years, components, vasicek, loads };
    },
  ),
};
