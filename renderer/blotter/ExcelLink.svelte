<script lang="ts">
  import { bridge, failureOf, pageDesk, unwrap } from '../client/api';
  import { dateTime } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Jobs from '../shared/Jobs.svelte';
  import Notice from '../shared/Notice.svelte';
  import { live } from '../state/live.svelte';
  import { longCall } from '../state/session.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const link = live('excelLink', () => null, ['excelLink']);
  let busy = $state(false);
  let outcome = $state.raw<{ text: string; kind: 'good' | 'bad' }>();

  async function run(action: () => Promise<string | null | undefined>): Promise<void> {
    busy = true;
    outcome = await action().then(
      (text) => (text ? { text, kind: 'good' as const } : undefined),
      (error: unknown) => ({ text: failureOf(error).message, kind: 'bad' as const }),
    );
    busy = false;
  }

  const choose = (format: 'xlsx' | 'csv'): Promise<void> =>
    run(async () => bridge.chooseExcelLink && unwrap(await bridge.chooseExcelLink(format, pageDesk.desk)));
</script>

<Dialog title="Excel link" width={38} {onclose}>
  <p class="muted">
    The desk rewrites one file after each change to the deals or the market, for your own model to link to. It holds
    values and risk by deal, totals, the delta ladder, quotes, vols and FX rates. Have your model check the file’s
    Status table, which says when its figures expire. Keep the file itself closed, since Excel locks what it has open.
  </p>
  {#if link.value}
    {@const { name, writtenAt, error } = link.value}
    <div class="row notice">
      <span class="grow">
        <strong>{name}</strong>
        {#if writtenAt}<span class="muted">· last written {dateTime(writtenAt)}</span>{/if}
      </span>
      <button type="button" disabled={busy} onclick={() => run(() => longCall('Writing', 'removeExcelLink', null))}>
        Stop writing it
      </button>
    </div>
    <Notice text={error && `It is out of date, and the desk keeps trying. ${error}`} />
  {/if}
  {#if bridge.chooseExcelLink}
    <div class="row">
      <button type="button" class="primary" disabled={busy} onclick={() => choose('xlsx')}>Choose a workbook…</button>
      <button type="button" disabled={busy} onclick={() => choose('csv')}>Choose a CSV…</button>
      {#if busy}<Jobs />{/if}
    </div>
  {:else}
    <p>A browser cannot name a file’s place, so choose it from a terminal: <code>caplet excel-link desk.xlsx</code></p>
  {/if}
  <Notice kind={outcome?.kind ?? 'good'} text={outcome?.text} />
</Dialog>

<style>
  code {
    white-space: nowrap;
  }
</style>
