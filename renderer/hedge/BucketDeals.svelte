<script lang="ts">
  import Dialog from '../shared/Dialog.svelte';
  import { pluralise, greek, tone } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';
  import { withCaveats } from '../shared/caveats';
  import type { Bucket, Scope } from './types';
  import { liveFor } from './scoped.svelte';
  import { wrapped } from './cells';

  const { scope, bucket, onclose }: { scope: Scope; bucket: Bucket; onclose: () => void } = $props();
  const contributions = liveFor(
    () => scope,
    'bucketDeals',
    () => ({ scope, key: bucket.key }),
    ['deals', 'market'],
  );
</script>

<Dialog title={bucket.title} width={58} {onclose}>
  <Notice text={contributions.error?.message} />
  {#if contributions.value}
    {@const { rows, count, total, omitted } = contributions.value}
    <Table
      label="Deals behind the bucket"
      heads={['Deal', 'Counterparty', 'Terms', withCaveats(scope.currency, { deals: omitted })]}
      left={3}
      stale={contributions.pending}
      rows={rows.map(({ id, counterparty, summary, risk }) => [
        id,
        wrapped(counterparty),
        wrapped(summary),
        { text: greek(risk), tone: tone(risk) },
      ])}
      foot={[
        pluralise(count, 'deal'),
        '',
        count > rows.length ? `The largest ${rows.length} are listed` : '',
        greek(total),
      ]}
    />
  {:else if !contributions.error}<p class="muted">Finding the deals…</p>{/if}
</Dialog>
