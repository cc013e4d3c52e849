<script lang="ts">
  import { call, failureOf, errorAt, type Failure } from '../client/api';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import FxRates from '../shared/FxRates.svelte';
  import { cash, greek, locale, percent, capitalise, formatEditable, withLocalDates } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table, { type TableCell } from '../shared/Table.svelte';
  import { trackEdits } from '../state/edits.svelte';
  import { live } from '../state/live.svelte';
  import { session, toast } from '../state/session.svelte';
  import { wrapped } from './cells';
  import { watchedLimits } from './limits.svelte';
  import { currencyLabel, currencyName, MEASURES, type CurrencyChoice, type Limit } from '../shared/measures';
  import { withCaveats } from '../shared/caveats';
  import Warnings from '../shared/Warnings.svelte';
  import VarLimitForm from './VarLimitForm.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import { worstWarning } from './worst-warning';

  type Utilisation = Pick<Limit, 'breached' | 'used' | 'failures' | 'warnings'>;

  interface Props {
    books: string[];
    book: string | null;
    choice: CurrencyChoice | undefined;
    /** The reporting currency, in which a new limit on all currencies is set. */
    reporting: string | undefined;
  }

  const given: Props = $props();
  const { limits, varLimits } = watchedLimits();
  const names = Object.keys(MEASURES) as Limit['measure'][];
  const currencies = [...new Set(session.catalogue.indices.map((index) => index.currency))];
  const givenBook = $derived(given.book ?? given.books[0]);
  let book = $derived(givenBook);
  const stored = live('storedLimits', () => null, ['limits']);
  const uses = $derived([...(limits.value ?? []), ...(varLimits.value ?? [])]);
  /** A limit on all currencies keeps the currency that it was set in, so that one stays on offer. */
  const totalsIn = $derived(
    new Set([given.reporting ?? [], ...uses.map((use) => (use.allCurrencies ? use.currency : []))].flat()),
  );
  const options = $derived<CurrencyChoice[]>([
    ...currencies.map((currency) => ({ currency })),
    ...Array.from(totalsIn, (currency) => ({ currency, allCurrencies: true })),
  ]);
  const givenLabel = $derived(given.choice && currencyLabel(given.choice));
  let picked = $derived(givenLabel);
  const choice = $derived(options.find((one) => currencyLabel(one) === picked) ?? options[0]);
  const label = $derived(currencyLabel(choice));
  const storedSet = $derived(stored.value?.find((set) => set.book === book && currencyLabel(set) === label));
  const fx = $derived([...new Map(uses.flatMap((use) => use.fx).map((rate) => [rate.quote.pair, rate])).values()]);
  const missingFx = $derived(
    new Set([
      ...(limits.value ?? []).flatMap((limit) => limit.missingFx ?? []),
      ...(varLimits.value ?? []).flatMap((limit) => (limit.lacksFx ? limit.unmeasured : [])),
    ]),
  );
  const edits = trackEdits<Record<Limit['measure'], string>>(
    () => stored.value && (storedSet?.version ?? 0),
    () => `${label} ${book}`,
  );
  let saveError = $state<Failure>();
  const textOf = (measure: Limit['measure']): string =>
    edits.typed[measure] ?? formatEditable(storedSet?.limits[measure]);

  const NO_FX = { text: '▲ Cannot be measured', tone: 'warn', tip: 'An FX rate is missing.' };

  /** Only a complete measure can be within its limit; an incomplete one can still breach it. */
  function status({ breached, used, failures, warnings }: Utilisation, unmeasured = ''): TableCell {
    const deals = used === null ? 0 : failures;
    if (breached) return { text: withCaveats('▲ Breached', { deals }), tone: 'bad', tip: unmeasured || undefined };
    if (used === null) return { text: '▲ Not measured', tone: 'warn' };
    if (deals > 0 || unmeasured) return { text: withCaveats('▲ Not fully measured', { deals }), tone: 'warn' };
    return warnings.some(({ code }) => code === 'history-stale')
      ? { text: 'Within, on a stale history', tone: 'warn' }
      : { text: 'Within', tone: 'good' };
  }

  function worst({ warnings }: Utilisation): TableCell {
    const first = worstWarning(warnings);
    return first ? { text: first.label, tone: 'warn', tip: withLocalDates(first.text) } : '';
  }

  const rows = $derived([
    ...(limits.value ?? []).map((limit) => [
      wrapped(limit.book),
      currencyLabel(limit),
      limit.measure === 'vega' ? 'Vega, per bp of normal vol' : MEASURES[limit.measure].label,
      greek(limit.used),
      cash(limit.limit),
      limit.used === null ? '' : percent(Math.abs(limit.used) / limit.limit, 0),
      limit.missingFx ? NO_FX : status(limit),
      worst(limit),
    ]),
    ...(varLimits.value ?? []).map((limit) => [
      wrapped(limit.book),
      currencyLabel(limit),
      { text: `Value at risk, ${limit.basis}`, tone: 'wrap' },
      { text: cash(limit.used), tone: varLimits.pending ? 'stale' : '' },
      cash(limit.limit),
      limit.used === null ? '' : percent(Math.max(limit.used, 0) / limit.limit, 0),
      limit.lacksFx ? NO_FX : status(limit, limit.unmeasured),
      worst(limit),
    ]),
  ]);
  /** A limit on value at risk has all the warnings of its book, so it comes last and takes their place. */
  const warningsByBook = $derived(
    new Map(
      uses
        .filter(({ warnings }) => warnings.length > 0)
        .map((limit) => [`${limit.book}, ${currencyName(limit)}`, limit.warnings]),
    ),
  );

  /** Books with the same warnings share a line. */
  const warningLines = $derived.by(() => {
    const books = Array.from(warningsByBook, ([name, warnings]) => ({ name, warnings, key: JSON.stringify(warnings) }));
    return books.flatMap(({ key, warnings }, n) => {
      const same = books.filter((other) => other.key === key);
      return same[0] === books[n] ? [{ names: same.map(({ name }) => name).join('; '), warnings }] : [];
    });
  });

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const input = { book, ...choice, typed: edits.typed, locale };
    saveError = await edits.save((seen) => call('setLimits', { ...input, seen })).then(() => undefined, failureOf);
    if (!saveError) toast(`Saved the ${currencyName(input)} limits of ${input.book}`);
  }
</script>

<form class="controls" onsubmit={save}>
  <Field label="Book" options={given.books} bind:value={book} />
  <Field label="Limits in" options={options.map(currencyLabel)} bind:value={() => label, (text) => (picked = text)} />
  {#each names as measure (measure)}
    <Field
      label="{MEASURES[measure].label} limit"
      tip={MEASURES[measure].tip}
      placeholder="none"
      error={errorAt(saveError, measure)}
      bind:value={() => textOf(measure), (text) => edits.set(measure, text)}
    />
  {/each}
  <button class="primary" disabled={!stored.value} {...requiresRight('manage')}>Save limits</button>
</form>
<Notice
  text={(limits.error ?? stored.error)?.message ??
    (saveError && !names.some((measure) => measure === saveError?.field) ? saveError.message : undefined)}
/>
{#key `${label} ${book}`}<VarLimitForm {book} {choice} />{/key}
<Notice
  text={varLimits.error && `The limits on value at risk are not checked. ${capitalise(varLimits.error.message)}`}
/>
{#each varLimits.value?.filter(({ unmeasured, lacksFx }) => unmeasured && !lacksFx) ?? [] as limit (currencyLabel(limit) + limit.book)}
  <Notice kind="warn" text="{limit.book}, {currencyName(limit)} value at risk: {withLocalDates(limit.unmeasured)}" />
{/each}
{#if limits.value && rows.length === 0 && !varLimits.pending && !varLimits.error}
  <Empty title="No limits yet">
    <p>
      Type one above, such as 25k of DV01. It bounds the book’s net risk either way, and a breach shows at the top of
      every screen.
    </p>
  </Empty>
{:else if limits.value}
  <div class="column table">
    <Table
      label="Limits"
      left={3}
      stale={limits.pending}
      heads={['Book', 'Currency', 'Measure', 'Net risk', 'Limit', 'Used', 'Status', 'Warning']}
      {rows}
    />
  </div>
  <FxRates rates={fx} />
  {#each missingFx as missing (missing)}<FxRates {missing} />{/each}
  {#each limits.value.filter(({ blackVega }) => blackVega !== null) as limit (limit.currency + limit.book)}
    <p class="small warn">
      {limit.book}, {limit.currency}: vega is {greek(limit.used)} per bp of normal vol, which the limit bounds. Up to version
      1.1.0 it bounded the {greek(limit.blackVega)} per point of Black vol. If it was set in that unit, set it again.
    </p>
  {/each}
  {#each warningLines as { names, warnings } (names)}
    <div class="row whose">
      <span class="small muted">{names}</span>
      <div class="grow"><Warnings {warnings} /></div>
    </div>
  {/each}
{/if}

<style>
  .table,
  .table :global(.scroll) {
    flex: 0 1 auto;
  }
  .whose {
    align-items: flex-start;
  }
  .whose span {
    flex: none;
    max-width: 40%;
    overflow-wrap: anywhere;
  }
</style>
