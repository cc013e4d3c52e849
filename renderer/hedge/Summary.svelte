<!-- The position's net figures, each over its gross one if it has hedges. -->
<script lang="ts">
  import Figure from '../shared/Figure.svelte';
  import { pluralise, greek, withLocalDates } from '../locale/format';
  import PricingFailures from './PricingFailures.svelte';
  import { MEASURES } from '../shared/measures';
  import type { CombinedRisk, CurrencyScope, Exposure, Totals } from './types';
  import { worstWarning } from './worst-warning';
  import { liveFor } from './scoped.svelte';

  const { scope, exposure, stale }: { scope: CurrencyScope; exposure: Exposure | CombinedRisk; stale: boolean } =
    $props();
  const carry = liveFor(
    () => scope,
    'netCarry',
    () => (stale || !exposure.totals.net ? undefined : scope),
    ['deals', 'market'],
  );
  const { gross, net } = $derived(exposure.totals);
  const worst = $derived(worstWarning(exposure.warnings));
  const hasBlack = $derived([gross, net].some((totals) => Math.abs(totals?.vega.black ?? 0) >= 0.005));
  const metrics = $derived<{ label: string; unit: string; tip: string; of: (totals: Totals) => number }[]>([
    {
      label: 'Value',
      unit: exposure.currency,
      tip: 'What the deals and their hedges are worth to us, apart from premiums.',
      of: ({ value }): number => value,
    },
    { label: 'Net DV01', unit: 'per bp', tip: MEASURES.delta.tip, of: ({ delta }): number => delta },
    { label: 'Net gamma', unit: 'per bp²', tip: MEASURES.gamma.tip, of: ({ gamma }): number => gamma },
    { label: 'Net vega', unit: 'per bp', tip: MEASURES.vega.tip, of: ({ normalVega }): number => normalVega },
    ...(hasBlack
      ? [
          {
            label: 'Of which Black',
            unit: 'per point',
            tip: 'The change in value if every Black vol rises by one point. Net vega already counts it.',
            of: ({ vega }: Totals): number => vega.black,
          },
        ]
      : []),
    {
      label: 'Net theta',
      unit: 'a day',
      tip: 'The change in value over one calendar day, with forwards and caplet vols held.',
      of: ({ theta }): number => theta,
    },
  ]);
</script>

<div class="figures grow" class:stale aria-busy={stale}>
  {#each metrics as { label, unit, tip, of } (label)}
    <div>
      <Figure {label} {unit} {tip} value={greek(net && of(net))} />
      {#if exposure.hedges > 0}<p class="muted small">gross {greek(gross && of(gross))}</p>{/if}
    </div>
  {/each}
  <div class:stale={carry.pending && net}>
    <Figure
      label="Net carry"
      unit="a day"
      tip="The whole change in value over one calendar day, with the quotes held: theta, the roll down the vol surface, and cash paid."
      value={greek(carry.value?.carry)}
    />
  </div>
</div>
<div class="column counts">
  <span
    class="muted small"
    data-tip="Swaps, futures and whatever was booked from a proposal count as hedges. Gross figures leave them out."
  >
    {pluralise(exposure.deals, 'deal')}, {pluralise(exposure.hedges, 'hedge')}
  </span>
  <div class="row">
    {#if worst}<span class="chip warn" data-code={worst.code} data-tip={withLocalDates(worst.text)}>
        {worst.label}
      </span>{/if}
    <PricingFailures failures={exposure.failures} />
  </div>
</div>

<style>
  .figures {
    flex: 1 1 auto;
    margin-left: 0.5rem;
    column-gap: 1.1rem;
  }
  .figures :global(strong) {
    font-size: clamp(1.05rem, 1.1vw, 1.3rem);
  }
  .counts {
    flex: none;
    align-items: flex-end;
    gap: 0.2rem;
  }
</style>
