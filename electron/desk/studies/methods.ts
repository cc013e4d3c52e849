import { z } from 'zod';
import { BUILT_IN_INDICES } from '../../../core/api/indices';
import { BLOOMBERG_DEAL } from '../../../core/api/studies';
import { writeForm, type Form } from '../../../core/api/ticket';
import { method } from '../shared/desk';
import { historyId, loadHistory } from '../shared/histories';
import { localeSchema } from '../shared/inputs';
import { showStudy, STUDY_PAGES } from './pages';

export const studyMethods = {
  study: method(
    'view',
    z.strictObject({
      paper: z.enum(Object.keys(STUDY_PAGES)),
      typed: z.record(z.string(), z.string().max(60)),
      history: historyId,
      locale: localeSchema,
    }),
    (desk, { paper, typed, history, locale }) =>
      showStudy(STUDY_PAGES[paper], typed, locale.decimal, () => loadHistory(desk, history)),
  ),

  exampleTicket: method('view', z.strictObject({ locale: localeSchema }), (_desk, { locale }): Form => ({
    ...writeForm(BLOOMBERG_DEAL, {}, locale, BUILT_IN_INDICES),
    example: 'Ali and Dualeh’s market of 12 February 2003',
  })),
};
