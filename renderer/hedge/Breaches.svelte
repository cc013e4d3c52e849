<!-- In the header, so that a breach shows on every screen. -->
<script lang="ts">
  import { cash, pluralise, withLocalDates } from '../locale/format';
  import { showTab } from '../state/view.svelte';
  import { watchedLimits } from './limits.svelte';
  import { currencyName, measureName } from '../shared/measures';

  const { limits, varLimits } = watchedLimits();
  const all = $derived([
    ...(limits.value ?? []).map((limit) => ({ ...limit, name: measureName(limit.measure) })),
    ...(varLimits.value ?? []).map((limit) => ({ ...limit, name: 'value at risk' })),
  ]);
  const breaches = $derived(all.filter(({ breached }) => breached));
  const unmeasured = $derived(varLimits.error !== undefined || varLimits.value?.some((limit) => limit.unmeasured));
  const missingFx = $derived(limits.value?.find((limit) => limit.missingFx)?.missingFx);
  const isIncomplete = $derived(
    limits.error !== undefined || Boolean(missingFx) || unmeasured || all.some(({ failures }) => failures > 0),
  );
  const incompleteReason = $derived.by(() => {
    if (missingFx) return `A limit on all currencies cannot be measured: ${withLocalDates(missingFx)}.`;
    return unmeasured
      ? 'A limit on value at risk is not fully measured.'
      : 'A book with limits has deals that cannot be priced.';
  });
  const tip = $derived(
    breaches
      .slice(0, 6)
      .map(
        ({ book, name, used, limit, ...choice }) =>
          `${book}, ${currencyName(choice)} ${name}: ${cash(used)} against ${cash(limit)}.`,
      )
      .join(' '),
  );

  function show(): void {
    const first = breaches.at(0);
    showTab('hedge', {
      'hedge-tab': 'limits',
      ...(first && {
        'hedge-scope': `book:${first.book}`,
        'hedge-counterparty': '',
        'hedge-currency': first.allCurrencies ? 'all' : first.currency,
      }),
    });
  }
</script>

{#if breaches.length > 0 || isIncomplete}
  <button
    type="button"
    class="plain"
    class:stale={(limits.pending || varLimits.pending) && !limits.error}
    data-testid="breaches"
    data-tip={`${tip} ${isIncomplete ? (limits.error?.message ?? incompleteReason) : ''}`.trim()}
    onclick={show}
  >
    <span class="chip {breaches.length > 0 ? 'bad' : 'warn'}">
      ▲ {breaches.length > 0 ? `${pluralise(breaches.length, 'limit')} breached` : 'Limits not fully checked'}
    </span>
  </button>
{/if}
