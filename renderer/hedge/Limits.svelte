<script lang="ts">
  import { call, failureOf, faultAt, type Failure } from '../client/api';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import { cash, counted, greek, locale, percent, sentence, typable, withLocalDates } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { session, toast } from '../state/session.svelte';
  import { watchedLimits } from './limits.svelte';
  import { MEASURES, type Limit } from '../shared/measures';
  import VarLimitForm from './VarLimitForm.svelte';
  import { needs } from '../state/sharing.svelte';

  const given: { books: string[]; book: string | null | undefined; currency: string | undefined } = $props();
  const { limits, varLimits } = watchedLimits();
  const names = Object.keys(MEASURES) as Limit['measure'][];
  const currencies = [...new Set(session.catalogue.indices.map((index) => index.currency))];
  let book = $derived(given.book ?? given.books[0]);
  let currency = $derived(given.currency ?? currencies[0]);
  /** What has been typed over the stored limits, by book, currency and measure. */
  const edits = $state<Record<string, string | undefined>>({});
  let fault = $state<Failure>();
  const keyOf = (measure: string): string => `${currency} ${measure} ${book}`;
  const textOf = (measure: string): string =>
    edits[keyOf(measure)] ??
    typable(
      limits.value?.find((limit) => limit.book === book && limit.currency === currency && limit.measure === measure)
        ?.limit,
    );

  function status({ breached, failures }: Pick<Limit, 'breached' | 'failures'>): TableCell {
    const text = `${breached ? '▲ Breached' : 'Within'}${failures > 0 ? `, without ${counted(failures, 'deal')}` : ''}`;
    if (breached) return { text, tone: 'bad' };
    return { text, tone: failures > 0 ? 'warn' : 'good' };
  }

  const rows = $derived([
    ...(limits.value ?? []).map((limit) => [
      limit.book,
      limit.currency,
      MEASURES[limit.measure].label,
      greek(limit.used),
      cash(limit.limit),
      percent(Math.abs(limit.used) / limit.limit, 0),
      status(limit),
    ]),
    ...(varLimits.value ?? []).map((limit) => [
      limit.book,
      limit.currency,
      `Value at risk, ${limit.basis}`,
      { text: cash(limit.used), tone: varLimits.pending ? 'stale' : '' },
      cash(limit.limit),
      limit.used === null ? '' : percent(Math.max(limit.used, 0) / limit.limit, 0),
      limit.unmeasured && !limit.breached ? { text: '▲ Not measured', tone: 'warn' } : status(limit),
    ]),
  ]);

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const typed = { delta: textOf('delta'), bucket: textOf('bucket'), gamma: textOf('gamma'), vega: textOf('vega') };
    fault = await call('setLimits', { book, currency, typed, locale }).then(() => undefined, failureOf);
    if (!fault) toast(`Saved the ${currency} limits of ${book}`);
  }
</script>

<form class="controls" onsubmit={save}>
  <Field label="Book" options={given.books} bind:value={book} />
  <Field label="Limits in" options={currencies} bind:value={currency} />
  {#each names as measure (measure)}
    <Field
      label="{MEASURES[measure].label} limit"
      tip={MEASURES[measure].tip}
      placeholder="none"
      error={faultAt(fault, measure)}
      bind:value={() => textOf(measure), (text) => (edits[keyOf(measure)] = text)}
    />
  {/each}
  <button class="primary" disabled={!limits.value} {...needs('manage')}>Save limits</button>
</form>
<Notice
  text={limits.error?.message ??
    (fault && !names.some((measure) => measure === fault?.field) ? fault.message : undefined)}
/>
{#key `${currency} ${book}`}<VarLimitForm {book} {currency} />{/key}
<Notice text={varLimits.error && `The limits on value at risk are not checked. ${sentence(varLimits.error.message)}`} />
{#each varLimits.value?.filter(({ unmeasured }) => unmeasured) ?? [] as limit (limit.currency + limit.book)}
  <Notice kind="warn" text="{limit.book}, {limit.currency} value at risk: {withLocalDates(limit.unmeasured)}" />
{/each}
{#if limits.value && rows.length === 0 && !varLimits.pending && !varLimits.error}
  <Empty title="No limits yet">
    <p>
      Type one above, such as 25k of delta. It bounds the book’s net risk either way, and a breach shows at the top of
      every screen.
    </p>
  </Empty>
{:else if limits.value}
  <Table
    label="Limits"
    left={3}
    stale={limits.pending}
    heads={['Book', 'Currency', 'Measure', 'Net risk', 'Limit', 'Used', 'Status']}
    {rows}
  />
  {#each varLimits.value?.filter(({ notes }) => notes.length > 0) ?? [] as limit (limit.currency + limit.book)}
    <p class="muted small">{limit.book}, {limit.currency} value at risk: {withLocalDates(limit.notes.join(' '))}</p>
  {/each}
{/if}
