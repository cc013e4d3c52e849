<!-- Records how far the confirmation of the chosen deals has got. One deal or package also takes its UTIs here. -->
<script lang="ts">
  import { call } from '../client/api';
  import { pluralise } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import FirmFields from '../shared/FirmFields.svelte';
  import Notice from '../shared/Notice.svelte';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import { live } from '../state/live.svelte';
  import { saveAs } from '../state/saving';
  import { CONFIRMATION_NAMES, type DealRow } from './deal-columns';

  const { deals, onclose }: { deals: DealRow[]; onclose: () => void } = $props();
  const stored = live('confirmations', () => ({ ids: deals.map(({ id }) => id) }), []);
  const packageId = $derived(deals.every((deal) => deal.package === deals[0].package) ? deals[0].package : undefined);
  const single = $derived(deals.length === 1 || packageId !== undefined);
  const named = $derived(single ? deals[0].id : pluralise(deals.length, 'deal'));
  const which = $derived(packageId ? `package ${packageId}` : named);

  let chosen = $state<DealRow['confirmation']>();
  const utis = $state<Record<string, string | undefined>>({});
  let confirmed = $state<string[]>([]);
  const status = $derived(chosen ?? stored.value?.[0].status ?? 'to-send');
  const request = $derived(
    stored.value && { deals: stored.value.map(({ id, version }) => ({ id, version, uti: utis[id] })), status },
  );
  const bookingWarnings = live('confirmationWarnings', () => request, []);
  let firm = $state<FirmFields>();
  /** The PDF is of the deals as they are stored, so it would lack a UTI that is only typed. */
  const unsavedUti = $derived(stored.value?.some(({ id, uti }) => (utis[id] ?? uti) !== uti) ?? false);

  const savePdf = (): Promise<void> =>
    saveAs(async () => {
      await firm?.save();
      return call('confirmationPdf', { deal: deals[0].id });
    });

  async function submit(): Promise<string | undefined> {
    if (!request) return undefined;
    const count = await call('setConfirmation', { ...request, confirmed });
    return count > 0 ? `Confirmation of ${which}: ${CONFIRMATION_NAMES[status].toLowerCase()}` : undefined;
  }
</script>

<Dialog
  title="Confirmation of {which}"
  action="Save"
  right="trade"
  width={38}
  disabled={!request || bookingWarnings.value?.some((warning) => !confirmed.includes(warning))}
  {submit}
  {onclose}
>
  <Notice text={stored.error?.message ?? bookingWarnings.error?.message} />
  <div class="fields">
    <Field
      label="Status"
      options={Object.entries(CONFIRMATION_NAMES)}
      bind:value={() => status, (next) => (chosen = next as DealRow['confirmation'])}
    />
  </div>
  {#if single}
    {#each stored.value ?? [] as { id, summary, uti } (id)}
      <Field
        label={packageId ? `UTI of ${id}` : 'UTI'}
        placeholder="optional"
        reading={summary}
        tip="The unique transaction identifier under which the deal is reported: up to 52 letters and digits."
        bind:value={() => utis[id] ?? uti, (text) => (utis[id] = text)}
      />
    {/each}
    <FirmFields bind:this={firm} />
    <div class="row">
      <button type="button" disabled={unsavedUti} onclick={savePdf}>Save PDF</button>
      <p class="muted small grow">
        {unsavedUti
          ? 'Save the UTI first, so that the PDF has it.'
          : 'The terms, premium payments, schedule and later events.'}
      </p>
    </div>
  {/if}
  <ConfirmWarnings warnings={bookingWarnings.value ?? []} bind:confirmed />
  <p class="muted small">A later change to the terms or the counterparty sets the status back to “To send”.</p>
</Dialog>
