/** The terms in which the Market screen shows a surface. Those left open are the ones that it was quoted in. */
import { z } from 'zod';
import { indexSchema } from '../../../core/api/indices';
import type { SurfaceData } from '../../../core/api/market';
import { readTypedRate } from '../../../core/api/text';
import { optionalLocale } from '../shared/inputs';

export const shownSurface = z.strictObject({
  index: indexSchema,
  kind: z.enum(['cap', 'caplet']).optional(),
  model: z.enum(['normal', 'black']).optional(),
  shift: z.string().max(30),
  locale: optionalLocale,
});

export const shownTerms = (
  data: SurfaceData,
  { kind, model, shift, locale }: z.infer<typeof shownSurface>,
): Pick<SurfaceData, 'kind' | 'model'> & { shift: number } => ({
  kind: kind ?? data.kind,
  model: model ?? data.model,
  shift: shift.trim() === '' ? (data.shift ?? 0) : readTypedRate(shift, locale?.decimal),
});
