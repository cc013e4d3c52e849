<!-- The debt service coverage (DSCR) test at closing and at each extension, a column each, read downwards. -->
<script lang="ts">
  import type { Output } from '../client/api';
  import { cash, date, fixed, percent, pluralise } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { live } from '../state/live.svelte';
  import { strikeLimit } from './strike-limit';

  type Stage = Output<'loanCover'>['stages'][number];

  const { loan }: { loan: string } = $props();
  const dscr = live('loanCover', () => ({ loan }), ['loans', 'deals', 'market']);
  const formatRatio = (ratio: number | undefined): string => `${fixed(ratio, 2)}${ratio === undefined ? '' : '×'}`;

  const VERDICTS: Record<Stage['verdict'], TableCell> = {
    meets: { text: 'Meets the test', tone: 'good' },
    unhedged: { text: 'No hedge yet', tone: 'warn' },
    'strike too high': { text: 'Strike too high', tone: 'bad' },
    'floor too high': { text: 'Fails at the loan’s floor', tone: 'bad', tip: 'The floor is above the cover strike.' },
    'notional short': { text: 'Notional too small', tone: 'bad' },
    'no test': 'No test given',
  };

  const ROWS: [string, (stage: Stage) => TableCell][] = [
    ['From', ({ start }): string => date(start)],
    ['To', ({ end }): string => date(end)],
    ['Balance', ({ balance }): string => cash(balance)],
    ['Margin', ({ margin }): string => percent(margin)],
    ['Income a year', ({ noi }): string => cash(noi)],
    ['Cover required', ({ minDscr }): string => formatRatio(minDscr)],
    ['Strike that meets the cover', ({ dscrStrike }): string => strikeLimit(dscrStrike)],
    ['Lender’s highest strike', ({ lenderStrike }): string => strikeLimit(lenderStrike)],
    [
      'Highest strike allowed',
      ({ allowedStrike }): TableCell => ({ text: strikeLimit(allowedStrike), shade: 'var(--raised)' }),
    ],
    ['Strike held', ({ held }): string => percent(held?.strike, 4)],
    ['Notional held', ({ held }): string => cash(held?.notional)],
    [
      'Cover at the strike held',
      ({ hedgedDscr }): string => formatRatio(hedgedDscr && Math.floor(hedgedDscr * 100 + 1e-9) / 100),
    ],
    ['Result', ({ verdict }): TableCell => VERDICTS[verdict]],
  ];
</script>

<Notice text={dscr.error?.message} />
{#if dscr.value}
  {@const { stages, currency, uncounted } = dscr.value}
  {#if stages.every(({ dscrStrike }) => dscrStrike === undefined)}
    <Notice kind="warn" text="Give the loan an income and a cover ratio under Terms to find its cover strike." />
  {/if}
  {#if stages.some(({ dscrStrike }) => dscrStrike !== undefined && dscrStrike <= 0)}
    <Notice text="Where the strike is not above zero, the income does not cover even the margin." />
  {/if}
  {#if uncounted > 0}
    <Notice
      kind="warn"
      text="Not counted: {pluralise(
        uncounted,
        'hedge',
      )}. Only the borrower’s caps, collars and swaps on the loan’s own index are."
    />
  {/if}
  <div class="column" style:max-width="{18 + 11 * stages.length}rem">
    <Table
      label="Cover test"
      stale={dscr.pending}
      heads={[`In ${currency}`, ...stages.map(({ name }) => name)]}
      rows={ROWS.map(([label, cell]) => [label, ...stages.map(cell)])}
    />
  </div>
  <p class="muted small">
    Strikes are on the index. The test is of 365 days’ interest, with no principal, on the balance as each term begins.
  </p>
{/if}
