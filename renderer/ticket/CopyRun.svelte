<script lang="ts">
  import { call } from '../client/api';
  import { locale } from '../locale/format';
  import { copyText } from '../shared/clipboard';
  import type { Live } from '../state/live.svelte';
  import { runAction } from '../state/session.svelte';
  import { withTicketLock, view } from '../state/view.svelte';
  import { runText } from './chat-line';
  import type { TicketView } from './types';

  const { ticket }: { ticket: Live<TicketView> } = $props();

  const copy = (): Promise<void> =>
    runAction(async () => {
      await ticket.settled();
      const seen = ticket.value;
      if (!seen?.price) return 'Nothing was copied: the ticket has no price';
      const grid = await call('premiumGrid', { form: { ...view.form }, locale });
      if (grid.cells.flat().some((cell) => 'solved' in cell && cell.solved !== null))
        return 'Nothing was copied: a run is of premiums, so type the strike that is being solved';
      copyText(runText(grid, seen.price, seen.schedule));
      return 'Copied the run, two-way in bp upfront';
    });
</script>

<button
  type="button"
  id="copy-run"
  data-tip="Bids and offers in bp upfront, as aligned text (Alt+Shift+Q)"
  onclick={() => withTicketLock(copy())}
>
  Copy run
</button>
