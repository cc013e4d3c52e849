import { z } from 'zod';
import { method } from '../shared/desk';
import { fillWithSample, isBlank } from './fill';

/** For the host alone, which calls it only on the sample desk's own file. */
export const sampleSteps = {
  /** Another process may have been first. */
  fillSample: method('task', z.null(), (desk) =>
    desk.store.transaction(() => {
      if (isBlank(desk)) fillWithSample(desk);
      return null;
    }),
  ),
};
