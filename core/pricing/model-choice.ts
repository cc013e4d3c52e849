/** Which model prices a deal. A new model is a file in models/, a form of `pricing`, and a case here. */
import type { Market } from '../market/market';
import type { DealModel } from '../models/batch';
import { LINEAR_MODEL, surfaceModel, typedVolModel } from '../models/quoted';
import type { Deal } from './book';

export function modelFor({ terms, legs }: Deal, market: Market): DealModel {
  if (legs[0].omega === 0) return LINEAR_MODEL;
  const { pricing } = terms;
  const atReset = terms.payment === 'atReset';
  switch (pricing?.model) {
    case undefined:
      return surfaceModel(market.surfaceFor(terms.index), atReset);
    case 'normal':
      return typedVolModel('normal', pricing.vol, 0, atReset);
    case 'black':
      return typedVolModel('black', pricing.vol, pricing.shift ?? 0, atReset);
  }
}
