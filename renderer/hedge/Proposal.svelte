<!-- One kind of hedge for the net position: its trades, their cost, the risk that they leave, and a button to book them. -->
<script lang="ts">
  import { call, errorAt, type Input, type Output } from '../client/api';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import { cashAxis } from '../shared/axes';
  import BookField from '../shared/BookField.svelte';
  import Chart from '../shared/Chart.svelte';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import { cash, cents, pluralise, date, fixed, greek, locale, percent, formatEditable } from '../locale/format';
  import { chosenHistory } from '../shared/HistoryPicker.svelte';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';
  import { runAction } from '../state/session.svelte';
  import { persistedChoice, persistedText, view } from '../state/view.svelte';
  import { ladderChart } from './ladder';
  import { MEASURES } from '../shared/measures';
  import { withCaveats } from '../shared/caveats';
  import Warnings from '../shared/Warnings.svelte';
  import type { Scope } from './types';
  import HedgedVar from './HedgedVar.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { liveFor } from './scoped.svelte';

  type Kind = Input<'proposeHedge'>['kind'];
  const KINDS: Record<Kind, { label: string; spread: number; tenor?: [label: string, placeholder: string] }> = {
    ladder: { label: 'A ladder of par swaps', spread: 0.25, tenor: ['Tenors', 'each that is quoted'] },
    futures: { label: 'A strip of futures', spread: 0.25 },
    single: { label: 'One swap, by the factor', spread: 0.25, tenor: ['Tenor', 'the position’s own dates'] },
    vega: { label: 'Quoted caps against vega', spread: 1 },
    gamma: { label: 'A quoted cap against gamma', spread: 1, tenor: ['Tenor', 'the shortest from 1y'] },
  };

  const { scope }: { scope: Scope } = $props();
  const kind = persistedChoice('hedge-kind', () => Object.keys(KINDS) as Kind[]);
  const terms = $derived(KINDS[kind.value]);
  const spread = $derived(persistedText(`spread-${kind.value}`, formatEditable(terms.spread)));
  const tenor = $derived(persistedText(`tenor-${kind.value}`, ''));
  const history = chosenHistory();
  const factor = persistedChoice('hedge-factor', () => ['', ...history.options.map(([id]) => id)]);
  let targetBook = $state(view.choices.lastBook ?? 'Main');
  /** The scope for which the user has chosen to leave out deals that cannot be priced. */
  let pricedAloneIn = $state('');
  const proposal = liveFor(
    () => [scope, kind.value],
    'proposeHedge',
    () => ({
      scope,
      kind: kind.value,
      spread: spread.value,
      tenor: tenor.value,
      history: kind.value === 'single' && factor.value ? Number(factor.value) : null,
      into: targetBook,
      locale,
      pricedAlone: pricedAloneIn === JSON.stringify(scope),
    }),
    ['deals', 'market', 'limits'],
    'Proposing',
  );
  const fieldError = (field: string): string | undefined => errorAt(proposal.error, field);
  let booking = $state(false);
  const bookingWarnings = $derived.by(() => {
    const { bookingWarnings: ofDesk = [], unpriced = 0 } = proposal.value ?? {};
    return [...ofDesk, ...(unpriced > 0 ? [`This ignores ${pluralise(unpriced, 'deal')} that cannot be priced.`] : [])];
  });
  /** Ticks hold for one set of trades and one book. */
  const proposed = $derived(JSON.stringify([scope, proposal.value?.book ?? targetBook, proposal.value?.hedges]));
  let ticked = $state.raw({ proposed: '', bookingWarnings: [] as string[] });
  const confirmed = $derived(ticked.proposed === proposed ? ticked.bookingWarnings : []);

  function level({ trade, contracts }: Output<'proposeHedge'>['hedges'][number]): string {
    if (trade.premium !== undefined) return `${cash(trade.premium)} premium`;
    return contracts ? fixed(100 * (1 - Number(trade.fixedRate)), 4) : percent(Number(trade.fixedRate), 4);
  }

  async function bookAll({ stamp, hedges, book }: Output<'proposeHedge'>): Promise<void> {
    booking = true;
    await runAction(async () => {
      const ids = await call('bookHedge', {
        stamp,
        trades: hedges.map(({ trade }) => trade),
        book: book ?? targetBook,
        deal: scope.deal,
        locale,
        confirmed,
      });
      return `Booked ${pluralise(ids.length, 'hedge')} in ${book ?? targetBook}: ${ids[0]}${ids.length > 1 ? ` to ${ids.at(-1)}` : ''}`;
    });
    booking = false;
  }
</script>

<div class="controls">
  <Field
    label="Hedge with"
    options={Object.entries(KINDS).map(([key, { label }]) => [key, label] as const)}
    bind:value={kind.value}
  />
  <Field
    label={kind.value === 'vega' || kind.value === 'gamma' ? 'Spread, bp of vol' : 'Spread, bp of rate'}
    tip="How far from mid each trade is dealt."
    error={fieldError('spread')}
    bind:value={spread.value}
  />
  {#if terms.tenor}<Field
      label={terms.tenor[0]}
      placeholder={terms.tenor[1]}
      error={fieldError('tenor')}
      bind:value={tenor.value}
    />{/if}
  {#if kind.value === 'single'}<Field
      label="Factor from"
      options={[['', 'The market’s caps'], ...history.options]}
      bind:value={factor.value}
    />{/if}
  {#if scope.deal === null && scope.book === null}<BookField bind:value={targetBook} />{/if}
</div>
{#if proposal.error && !fieldError('spread') && !fieldError('tenor')}
  <Notice text={proposal.error.message} />
  {#if fieldError('pricedAlone')}
    <div class="row">
      <button type="button" onclick={() => (pricedAloneIn = JSON.stringify(scope))}>
        Propose for the priced deals alone
      </button>
    </div>
  {/if}
{:else if proposal.value?.hedges.length === 0}
  <Warnings warnings={proposal.value.warnings} />
  <Empty title={withCaveats('Nothing worth dealing', { deals: proposal.value.unpriced })}>
    <p>
      {proposal.value.unpriced > 0 ? 'What can be priced' : 'The position'} has next to none of the risk that this hedge takes
      off.
    </p>
  </Empty>
{:else if proposal.value}
  {@const { hedges, notes, before, after, ladder, unpriced: deals } = proposal.value}
  {@const shown = proposal.value}
  <Warnings warnings={shown.warnings} />
  <div class="split grow" class:stale={proposal.pending} aria-busy={proposal.pending}>
    <div class="column">
      <Table
        label="Proposed trades"
        heads={[
          withCaveats('Trade', { deals }),
          'From',
          kind.value === 'futures' ? 'Contracts' : 'Notional',
          'At',
          { text: `Cost, ${scope.currency}`, tip: 'What the spread takes, against mid.' },
        ]}
        rows={hedges.map((hedge) => [
          hedge.label,
          date(hedge.trade.start),
          cash(hedge.contracts ?? hedge.notional),
          level(hedge),
          cents(hedge.cost, scope.currency),
        ])}
        foot={[
          pluralise(hedges.length, 'trade'),
          '',
          '',
          '',
          cents(
            hedges.reduce((total, { cost }) => total + cost, 0),
            scope.currency,
          ),
        ]}
      />
      <ConfirmWarnings
        warnings={bookingWarnings}
        bind:confirmed={() => confirmed, (now) => (ticked = { proposed, bookingWarnings: now })}
      />
      <div class="row">
        <p class="muted small grow">{notes.join(' ')}</p>
        <button
          type="button"
          class="primary"
          disabled={proposal.pending || booking || bookingWarnings.some((warning) => !confirmed.includes(warning))}
          onclick={() => bookAll(shown)}
          {...requiresRight('trade')}
        >
          Book {pluralise(hedges.length, 'trade')}
        </button>
      </div>
    </div>
    <div class="column">
      <div>
        <Table
          label="Risk left"
          heads={[withCaveats(`Risk, ${scope.currency}`, { deals }), 'Now', 'After the hedge']}
          rows={[
            ...(['delta', 'bucket', 'gamma'] as const).map((measure) => [
              { text: MEASURES[measure].label, tip: MEASURES[measure].tip },
              greek(before[measure]),
              greek(after[measure]),
            ]),
            [
              { text: 'Vega, per bp of normal vol', tip: MEASURES.vega.tip },
              greek(before.normalVega),
              greek(after.normalVega),
            ],
            ['Theta, a day', greek(before.theta), greek(after.theta)],
          ]}
        />
      </div>
      <HedgedVar
        {scope}
        said={shown.warnings}
        book={shown.book ?? targetBook}
        trades={hedges.map(({ trade }) => trade)}
      />
      <Chart
        title="DV01 by term, all curves"
        {...ladderChart(ladder, { Now: (node) => node.before, 'After the hedge': (node) => node.after })}
        y={cashAxis(`${scope.currency} per bp`)}
      />
    </div>
  </div>
{/if}
