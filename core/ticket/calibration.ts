/** A model's parameters for the ticket: calibrated to the market, or estimated from a history. */
import { InputError } from '../basics/errors';
import { check } from '../checks/check';
import { tenorYears } from '../dates/tenor';
import type { Locale } from '../formats/text/trade-fields';
import { estimateVasicek, principalComponents } from '../history/factor-estimates';
import { zeroCurves, type History } from '../history/history';
import type { Market } from '../market/market';
import { calibrationResiduals } from '../models/definitions/residuals';
import { scheduleOf } from '../trades/dates';
import { MODEL_NAMES, MODELS, pricingSchema, type Pricing } from '../trades/models';
import type { Form } from './form';
import { writePricing } from './model-fields';
import { readForm } from './read-form';
import { z } from 'zod';

/** Every number to six significant figures, as a trader would type it. */
const toSixFigures = <T>(value: T): T =>
  JSON.parse(
    JSON.stringify(value, (_, part: unknown) => (typeof part === 'number' ? Number(part.toPrecision(6)) : part)),
  ) as T;

interface TicketCalibration {
  pricing: Pricing;
  name: string;
  summary: string;
  rows: ReturnType<typeof calibrationResiduals>;
  /** The change to the ticket that prices on these parameters. */
  load: Form;
}

/** The ticket's model against the market; if it has no calibration, the first model that has. */
export function calibrateTicket(form: Form, locale: Locale, market: Market): TicketCalibration {
  const { trade, model, parameters } = readForm(form, locale, market);
  const named =
    model !== 'surface' && MODELS[model].calibrate
      ? { model, ...parameters }
      : { model: MODEL_NAMES.find((name) => MODELS[name].calibrate) };
  const { pricing } = check(z.object({ pricing: pricingSchema }), { pricing: named });
  const definition = MODELS[pricing.model];
  definition.check?.(pricing);
  const scope = { market, index: trade.index, end: Math.max(...scheduleOf(trade, market).dates) };
  const calibration = definition.calibrate?.(pricing, scope);
  if (!calibration) throw new InputError(`${definition.nameInSentence} has no calibration`, 'model');
  return {
    pricing: calibration.pricing,
    name: definition.nameInSentence,
    summary: calibration.summary.replaceAll('.', locale.decimal),
    rows: calibrationResiduals(calibration, scope),
    load: writePricing(toSixFigures(calibration.pricing), locale),
  };
}

interface HistoricalEstimates {
  tenors: string[];
  years: number[];
  components: ReturnType<typeof principalComponents>;
  vasicek: ReturnType<typeof estimateVasicek>;
  /** For each model, the change to the ticket that prices on its estimates. */
  loads: Record<'hjm' | 'vasicek', Form>;
}

/** HJM's vol curve is the first principal component of zero rates, and Vasicek is fitted to the shortest rate. */
export function estimateModels(history: History, locale: Locale): HistoricalEstimates {
  const curves = zeroCurves(history);
  const tenors = curves.years.map(
    (years) => history.series.find((name) => /^\d+[DWMY]$/.test(name) && tenorYears(name) === years) ?? '',
  );
  const components = principalComponents(curves).slice(0, 3);
  const volCurve = Object.fromEntries(tenors.map((tenor, n) => [tenor, Number(components[0].vols[n].toFixed(6))]));
  const vasicek = toSixFigures(
    estimateVasicek({ dates: curves.dates, rates: curves.zeros.map(([shortest]) => shortest) }),
  );
  const loads = {
    hjm: { vol: '', meanReversion: '', ...writePricing({ model: 'hjm', volCurve }, locale) },
    vasicek: { rate: '', ...writePricing({ model: 'vasicek', ...vasicek }, locale) },
  };
  return { tenors, years: curves.years, components, vasicek, loads };
}
