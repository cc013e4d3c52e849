<!-- Value at risk before and after some proposed trades, by the settings of its own tab. -->
<script lang="ts">
  import type { Input } from '../client/api';
  import { capitalise, cash, locale, withLocalDates } from '../locale/format';
  import { currencyName } from '../shared/measures';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';
  import { withCaveats } from '../shared/caveats';
  import Warnings from '../shared/Warnings.svelte';
  import type { Scope } from './types';
  import { varChoices } from './var-settings.svelte';
  import { liveFor } from './scoped.svelte';

  interface Props {
    scope: Scope;
    book: string;
    trades: Input<'hedgedValueAtRisk'>['trades'];
    /** The warnings that the proposal already shows. */
    said: readonly { text: string }[];
  }

  const { scope, book, trades, said }: Props = $props();
  const choices = varChoices(() => scope);
  const found = liveFor(
    () => scope,
    'hedgedValueAtRisk',
    () => choices.typed && { scope, settings: choices.typed, trades, book, locale },
    ['deals', 'market', 'library', 'limits'],
    'Value at risk',
  );
</script>

{#if found.value}
  {@const { before, after, basis, warnings, passed, unchecked, omitted, changes, daysAsked, scenarioError } =
    found.value}
  <div>
    <Table
      label="Value at risk left"
      stale={found.pending}
      heads={[
        {
          text: withCaveats(`Loss, ${scope.currency}`, {
            deals: omitted,
            changes: [changes, daysAsked],
            someDays: scenarioError !== '',
          }),
          tip: basis,
        },
        'Now',
        'After the hedge',
      ]}
      rows={[
        ['Value at risk', cash(before.valueAtRisk), cash(after.valueAtRisk)],
        ['Expected shortfall', cash(before.expectedShortfall), cash(after.expectedShortfall)],
      ]}
    />
    <p class="muted small">Asked for: {basis}.</p>
    <Warnings warnings={warnings.filter(({ text }) => !said.some((one) => one.text === text))} />
  </div>
  {#each passed as limit (currencyName(limit))}
    {@const where = limit.allCurrencies ? `${limit.book}, over all currencies in ${limit.currency},` : limit.book}
    <Notice text="Value at risk in {where} would be {cash(limit.used)}, past its limit of {cash(limit.limit)}." />
  {/each}
  {#each unchecked as limit (currencyName(limit))}
    <Notice
      kind="warn"
      text="The {currencyName(limit)} limit on value at risk cannot be measured. {withLocalDates(
        capitalise(limit.unmeasured),
      )}"
    />
  {/each}
{:else if found.error}
  <p class="muted small">No value at risk: {found.error.message}</p>
{/if}
