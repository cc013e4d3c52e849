import { z } from 'zod';
import { calibrateTicket, compareModels, estimateModels } from '../../../core/api/ticket';
import { method } from '../shared/desk';
import { historyId, loadHistory } from '../shared/histories';
import { localeSchema } from '../shared/inputs';
import { withRole } from '../shared/role';
import { ticketMarket } from '../shared/working-market';
import { ticketInput } from './methods';

export const modelMethods = {
  compareModels: method('view', ticketInput, (desk, { form, locale }) =>
    compareModels(withRole(desk, form), locale, ticketMarket(desk, form)),
  ),

  misfit: method('view', ticketInput, (desk, { form, locale }) =>
    calibrateTicket(form, locale, ticketMarket(desk, form)),
  ),

  fromHistory: method('view', z.strictObject({ id: historyId, locale: localeSchema }), (desk, { id, locale }) =>
    estimateModels(loadHistory(desk, id), locale),
  ),
};
