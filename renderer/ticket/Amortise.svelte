<script lang="ts">
  import { call } from '../client/api';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { locale } from '../locale/format';
  import { transformTicket } from '../state/view.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const typed = $state({ kind: 'straight', term: '', interestOnly: '', balloon: '', loanRate: '' });
  const hasTerm = $derived(typed.term.trim() !== '');

  async function submit(): Promise<void> {
    await transformTicket((form) =>
      call('amortise', {
        form,
        locale,
        term: typed.term,
        interestOnly: typed.interestOnly,
        balloon: hasTerm ? '' : typed.balloon,
        loanRate: typed.kind === 'annuity' ? typed.loanRate : undefined,
      }),
    );
  }
</script>

<Dialog title="Amortise the notional" action="Fill" width={34} {submit} {onclose}>
  <p class="muted">
    From the first period’s notional, with a repayment at the end of each period. An amortisation term runs from the end
    of the interest-only period, and what it has not repaid by the deal’s end is the balloon.
  </p>
  <div class="fields">
    <Field
      label="Repayments"
      wide
      options={[
        ['straight', 'Straight line (equal principal)'],
        ['annuity', 'Mortgage-style (level payments)'],
      ]}
      bind:value={typed.kind}
    />
    {#if typed.kind === 'annuity'}<Field label="Loan rate, %" placeholder="6.25" bind:value={typed.loanRate} />{/if}
    <Field label="Amortisation term" placeholder="the deal’s, or 25y" bind:value={typed.term} />
    <Field label="Interest-only period" placeholder="none, or 2y" bind:value={typed.interestOnly} />
    {#if !hasTerm}<Field
        label="Balloon left at the end"
        placeholder="none, 5m or 40%"
        bind:value={typed.balloon}
      />{/if}
  </div>
</Dialog>
