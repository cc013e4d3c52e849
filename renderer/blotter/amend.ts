import { call } from '../client/api';
import { locale } from '../locale/format';
import { runAction } from '../state/session.svelte';
import { openStored } from '../state/tabs.svelte';

/** Opens a stored deal in the ticket, to be saved as its next version. */
export const amend = (id: string): Promise<void> =>
  runAction(async () => {
    const { form, version } = await call('dealDetail', { id, asOf: null, locale });
    openStored(form, { id, version });
  });
