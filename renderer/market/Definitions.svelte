<!-- The market's own indices and holidays. -->
<script lang="ts">
  import { call, type Input, type Output } from '../client/api';
  import { date, locale } from '../locale/format';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import Notice from '../shared/Notice.svelte';
  import { live } from '../state/live.svelte';
  import { runAction } from '../state/session.svelte';
  import { sendChange } from './edit';

  type TypedIndex = Input<'defineIndex'>['index'];

  const BLANK: TypedIndex = {
    name: '',
    currency: '',
    kind: 'term',
    frequency: '3M',
    calendars: '',
    dayCount: 'ACT/360',
    spotLag: '2',
    fixingLag: '',
    paymentLag: '0',
  };
  const KINDS = [
    ['term', 'Term, set in advance'],
    ['overnight', 'Overnight'],
  ] as const;
  const DATES_SHOWN = 6;

  const found = live('definitions', () => null, ['market']);
  let index = $state<TypedIndex>();
  let holidays = $state<{ name: string; text: string }>();
  /** The version of the definition that is being changed. A new one has none. */
  let seen = $state<string>();
  const isNew = $derived(seen === undefined);

  function openIndex({ version, ...own }: Output<'definitions'>['indices'][number]): void {
    seen = version;
    index = {
      ...own,
      calendars: own.calendars.join('+'),
      spotLag: String(own.spotLag),
      fixingLag: String(own.fixingLag),
      paymentLag: String(own.paymentLag),
    };
  }

  function newIndex(): void {
    seen = undefined;
    index = { ...BLANK };
  }

  function openHolidays(name = '', dates: string[] = [], version?: string): void {
    seen = version;
    holidays = { name, text: dates.join('\n') };
  }

  const saveIndex = (change: Input<'defineIndex'>): Promise<string> =>
    sendChange((confirmed) => call('defineIndex', { ...change, confirmed }));
  const saveHolidays = (change: Input<'setHolidays'>): Promise<string> =>
    sendChange((confirmed) => call('setHolidays', { ...change, confirmed }));
  const removeIndex = (name: string): Promise<void> =>
    runAction(() => sendChange((confirmed) => call('removeIndex', { name, confirmed })));
  const removeHolidays = (name: string): Promise<void> =>
    runAction(() => sendChange((confirmed) => call('removeHolidays', { name, confirmed })));
</script>

<Notice text={found.error?.message} />
<div class="row">
  <h2 class="grow">Your indices</h2>
  <button type="button" onclick={newIndex}>Define an index…</button>
</div>
{#each found.value?.indices ?? [] as own (own.name)}
  <div class="row">
    <span class="grow">
      <strong>{own.name}</strong>
      <span class="muted">
        · {own.currency}
        {own.kind}, {own.frequency}, {own.dayCount}, {own.calendars.join('+')} · lags: spot {own.spotLag}, fixing {own.fixingLag},
        payment {own.paymentLag}
      </span>
    </span>
    <button type="button" aria-label="Change {own.name}" onclick={() => openIndex(own)}>Change…</button>
    <button type="button" aria-label="Remove {own.name}" onclick={() => removeIndex(own.name)}>Remove</button>
  </div>
{:else}
  <p class="muted">Define a rate such as Prime, WIBOR or a bank’s base rate, then give it a curve.</p>
{/each}
<div class="row">
  <h2 class="grow">Your holidays</h2>
  <button type="button" onclick={() => openHolidays()}>Add holidays…</button>
</div>
{#each found.value?.calendars ?? [] as { name, holidays: dates, builtIn, version } (name)}
  <div class="row">
    <span class="grow">
      <strong>{name}</strong>
      <span class="muted">
        · {[builtIn ? 'its usual holidays' : 'weekends', ...dates.slice(0, DATES_SHOWN).map((day) => date(day))].join(
          ', ',
        )}
        {#if dates.length > DATES_SHOWN}and {dates.length - DATES_SHOWN} more{/if}
      </span>
    </span>
    <button type="button" aria-label="Change {name}" onclick={() => openHolidays(name, dates, version)}>Change…</button>
    <button type="button" aria-label="Remove {name}" onclick={() => removeHolidays(name)}>Remove</button>
  </div>
{:else}
  <p class="muted">Add a closure to a built-in calendar, or start a calendar under a new name.</p>
{/each}

{#if index}
  {@const typed = index}
  <Dialog
    title={isNew ? 'Define an index' : `Change ${typed.name}`}
    action="Save"
    submit={() => saveIndex({ index: { ...typed }, isNew, seen })}
    onclose={() => (index = undefined)}
  >
    {#if !isNew}<p class="muted">Deals on it follow the change. Stored markets keep the old definition.</p>{/if}
    <div class="pairs">
      {#if isNew}<Field label="Name" placeholder="PLN-WIBOR-3M" bind:value={typed.name} />{/if}
      <Field label="Currency" placeholder="PLN" bind:value={typed.currency} />
      <Field label="Kind" options={KINDS} bind:value={typed.kind} />
      <Field label={typed.kind === 'term' ? 'Tenor' : 'Usual period'} bind:value={typed.frequency} />
      <Field
        label="Calendars"
        tip="Joined by +. Add a new calendar’s holidays first."
        suggestions={found.value?.calendarNames ?? []}
        bind:value={typed.calendars}
      />
      <Field label="Day count" options={['ACT/360', 'ACT/365F']} bind:value={typed.dayCount} />
      <Field label="Spot lag, business days" bind:value={typed.spotLag} />
      {#if typed.kind === 'term'}<Field
          label="Fixing lag"
          placeholder={typed.spotLag}
          bind:value={typed.fixingLag}
        />{/if}
      <Field label="Payment lag" bind:value={typed.paymentLag} />
    </div>
  </Dialog>
{/if}
{#if holidays}
  {@const typed = holidays}
  <Dialog
    title={isNew ? 'Add holidays' : `${typed.name} holidays`}
    action="Save"
    submit={() => saveHolidays({ ...typed, isNew, seen, locale })}
    onclose={() => (holidays = undefined)}
  >
    <p class="muted">Weekends are always closed. You are asked before any booked deal’s dates move.</p>
    {#if isNew}<Field
        label="Calendar"
        placeholder="UK, or a new name"
        suggestions={found.value?.calendarNames ?? []}
        bind:value={typed.name}
      />{/if}
    <label class="column">
      <span class="small muted">Dates, one a line</span>
      <textarea rows="8" bind:value={typed.text}></textarea>
    </label>
  </Dialog>
{/if}

<style>
  .pairs {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.6rem;
  }
</style>
