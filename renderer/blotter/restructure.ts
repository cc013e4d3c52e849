import { call } from '../client/api';
import { locale } from '../locale/format';
import { runAction } from '../state/session.svelte';
import { openStored } from '../state/tabs.svelte';
import { ticketDefaults } from '../state/view.svelte';

/** Opens a stored deal on the Ticket screen, to be given new terms from a date. */
export const restructure = (id: string): Promise<void> =>
  runAction(async () => {
    const { form, version } = await call('dealDetail', { id, asOf: null, locale });
    const { normalSpread = '', blackSpread = '' } = ticketDefaults();
    openStored(form, { id, version, restructure: { normalSpread, blackSpread } });
  });
