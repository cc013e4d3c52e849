/** Going to the sample desk and back. The page is loaded again on either. */
import { call } from '../client/api';
import { runAction, session } from './session.svelte';
import { saveView } from './view.svelte';

export const sampleDesk = $state({ switching: false });

export function toggleSampleDesk(): void {
  if (sampleDesk.switching) return;
  sampleDesk.switching = true;
  void runAction(async () => {
    await saveView();
    await call('useSampleDesk', !session.catalogue.sample);
  }).finally(() => (sampleDesk.switching = false));
}
