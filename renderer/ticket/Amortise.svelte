<script lang="ts">
  import { call } from '../client/api';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { locale } from '../locale/format';
  import { transformTicket } from '../state/view.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const typed = $state({ kind: 'straight', balloon: '', loanRate: '' });

  async function submit(): Promise<void> {
    await transformTicket((form) =>
      call('amortise', {
        form,
        locale,
        balloon: typed.balloon,
        loanRate: typed.kind === 'annuity' ? typed.loanRate : undefined,
      }),
    );
  }
</script>

<Dialog title="Amortise the notional" action="Fill" {submit} {onclose}>
  <p class="muted">From the first period’s notional, with a repayment at the end of each period.</p>
  <div class="fields">
    <Field
      label="Repayments"
      options={[
        ['straight', 'Straight line'],
        ['annuity', 'Annuity (level payments)'],
      ]}
      bind:value={typed.kind}
    />
    <Field label="Balloon left at the end" placeholder="none, 5m or 40%" bind:value={typed.balloon} />
    {#if typed.kind === 'annuity'}<Field label="Loan rate, %" placeholder="6.25" bind:value={typed.loanRate} />{/if}
  </div>
</Dialog>
