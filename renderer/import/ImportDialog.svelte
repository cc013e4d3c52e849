<script lang="ts">
  import { untrack } from 'svelte';
  import { bridge, call, unwrap } from '../client/api';
  import ConfirmWarnings from '../shared/ConfirmWarnings.svelte';
  import { live } from '../state/live.svelte';
  import { recordMarketChange } from '../state/market-undo.svelte';
  import { newLoanOf } from '../loans/drafts';
  import BookField from '../shared/BookField.svelte';
  import Dialog from '../shared/Dialog.svelte';
  import Empty from '../shared/Empty.svelte';
  import Field from '../shared/Field.svelte';
  import { cash, pluralise, date, locale, capitalise, formatEditable } from '../locale/format';
  import Notice from '../shared/Notice.svelte';
  import Table from '../shared/Table.svelte';
  import { longCall, runAction, type ImportRequest } from '../state/session.svelte';
  import { transformTicket, view } from '../state/view.svelte';
  import ImportComparison from './ImportComparison.svelte';
  import { CHOICE_LABELS, MODES, readOptions } from './options';
  import ImportOptions from './ImportOptions.svelte';

  interface Props {
    request: ImportRequest;
    /** The names of the files that were dropped with this one, and come next. */
    waiting: string[];
    onclose: () => void;
  }

  let { request = $bindable(), waiting, onclose }: Props = $props();
  let typed = $state(untrack(() => ({ ...request.options })) as Record<string, string | undefined>);
  const EXAMPLE = 'Paste cells from a spreadsheet:\n\nTenor\tRate\n1Y\t3.52%\n5Y\t3.48%';
  let typedBook = $state<string>();
  let hasBooks = $state(false);
  const book = $derived(typedBook ?? (hasBooks ? '' : (view.choices.lastBook ?? 'Main')));
  let name = $state('');
  let asOf = $state<string>();
  let mode = $state('merge');

  const status = live('marketStatus', () => null, ['market']);
  const marketDate = $derived(asOf ?? status.value?.asOf);
  const source = $derived(
    request?.file || request?.text?.trim()
      ? {
          base64: request.file?.base64,
          text: request.text,
          options: { ...readOptions(typed), replace: mode === 'replace' },
        }
      : undefined,
  );
  const preview = live(
    'previewImport',
    () => source && { ...source, book, options: { ...source.options, asOf: asOf || undefined } },
    ['market'],
    'Reading',
  );
  const kind = $derived(preview.value?.as ?? readOptions(typed).as);
  const understood = $derived(preview.value?.understood);
  $effect(() => {
    if (understood) hasBooks = understood.hasBooks;
  });
  const loan = $derived(preview.error ? undefined : preview.value?.loan);
  let ticked = $state<string[]>([]);
  const warningsToConfirm = $derived(understood?.warningsToConfirm ?? []);
  const dated = $derived(kind === 'curve' || kind === 'surface' || kind === 'premiums');

  // A date chosen for a curve or a grid must not move the market when the paste turns out to be something else.
  $effect(() => {
    if (kind && !dated) asOf = undefined;
  });

  const choose = (): Promise<void> =>
    runAction(async () => {
      const file = unwrap(await bridge.openFile());
      if (file) request = { file };
    });

  /** The main button serves the screen that the paste was made on; the other is beside the preview. */
  const onLoans = untrack(() => view.screen === 'loans');
  const STORE = 'Store as a loan';
  const LOAD = 'Load into the ticket';
  const loanAction = onLoans ? STORE : LOAD;

  async function takeLoan(action: string): Promise<string | undefined> {
    if (!loan) return undefined;
    if (action === STORE) {
      newLoanOf(loan);
      return 'Name the loan, check its index and margin, and save it.';
    }
    const text = loan.map(({ start, end, balance }) => `${start}\t${end}\t${formatEditable(balance)}`).join('\n');
    await transformTicket((form) =>
      call('editSchedule', { form, locale, row: 0, columns: ['start', 'end', 'notional'], text }),
    );
    view.screen = 'ticket';
    return `The ticket now has the loan’s ${pluralise(loan.length, 'period')}. Check its index and strike.`;
  }

  const takeOtherWay = (): Promise<void> =>
    runAction(async () => {
      const done = await takeLoan(onLoans ? LOAD : STORE);
      onclose();
      return done;
    });

  async function submit(): Promise<string | undefined> {
    if (!source) return undefined;
    if (loan) return takeLoan(loanAction);
    const options = { ...source.options, as: kind, asOf: (dated && asOf) || undefined };
    const { message } = await longCall('Importing', 'commitImport', {
      ...source,
      options,
      book,
      confirmed: ticked,
      name: name.trim() || (request.file?.name ?? 'a paste'),
    });
    if (kind === 'trades')
      Object.assign(
        view.choices,
        book.trim() ? { lastBook: book, blotter: `book:${book.trim()}` } : { blotter: 'all' },
      );
    if (kind === 'history') delete view.choices.history;
    if (kind !== 'trades' && kind !== 'history') recordMarketChange();
    return message;
  }
</script>

<Dialog
  title="Import"
  action={loan ? loanAction : 'Import'}
  width={78}
  disabled={preview.pending ||
    (!loan &&
      (!understood || understood.blocked !== null || warningsToConfirm.some((warning) => !ticked.includes(warning))))}
  {submit}
  {onclose}
>
  <div class="body">
    <div class="column">
      {#if request?.file}
        <div class="row notice">
          <strong class="grow">{request.file.name}</strong><button type="button" onclick={() => (request = {})}>
            Clear
          </button>
        </div>
      {:else if request}
        <textarea
          class="grow"
          aria-label="Pasted cells"
          spellcheck="false"
          placeholder={EXAMPLE}
          bind:value={request.text}></textarea>
      {/if}
      {#if waiting.length > 0}<p class="small muted">Next: {waiting.join(', ')}</p>{/if}
      <button type="button" onclick={choose}>Choose a file…</button>
      <div class="fields">
        <ImportOptions bind:typed {kind} />
        {#if dated}<Field label="Market date" type="date" bind:value={() => marketDate, (day) => (asOf = day)} />{/if}
        {#if dated || kind === 'market' || kind === 'fixings'}<Field
            label="What is held"
            options={MODES}
            tip={kind === 'fixings'
              ? 'Merge keeps a fixing that you have corrected. Replace takes the figure given here.'
              : 'Merge keeps whatever this does not give. Replace keeps none of it, except fixings.'}
            bind:value={mode}
          />{/if}
        {#if kind === 'trades'}<BookField
            placeholder={hasBooks ? 'as in the file' : undefined}
            bind:value={() => book, (text) => (typedBook = text)}
          />{/if}
        {#if kind === 'history'}<Field label="Name" placeholder={request?.file?.name} bind:value={name} />{/if}
      </div>
    </div>
    <div class="column" class:stale={preview.pending} aria-label="What was understood" role="group">
      {#if preview.error}
        <Notice text={preview.error.message} />
      {:else if preview.value?.question}
        {@const { text, option, choices } = preview.value.question}
        <Empty title={text}>
          <div class="row flow">
            {#each choices as answer (answer)}<button type="button" onclick={() => (typed[option] = answer)}>
                {CHOICE_LABELS[answer] ?? answer}
              </button>{/each}
          </div>
        </Empty>
      {:else if loan}
        <h2>A loan of {pluralise(loan.length, 'period')}</h2>
        <div class="row">
          <p class="grow">
            Store these as a loan, to keep beside its hedges. Or load them in place of the ticket’s dates and notional;
            it keeps its product, index and strike.
          </p>
          <button type="button" disabled={preview.pending} onclick={takeOtherWay}>{onLoans ? LOAD : STORE}</button>
        </div>
        <Table
          label="Preview"
          heads={['Start', 'End', 'Balance']}
          rows={loan.map(({ start, end, balance }) => [date(start), date(end), cash(balance)])}
          left={2}
        />
      {:else if understood}
        {@const {
          preview: { title, heads, rows, more },
          counts,
          fates,
          notes,
          effects,
          columns,
          chart,
          blocked,
        } = understood}
        <div class="row">
          <h2 class="grow">{title}</h2>
          <span class="chip good">{pluralise(counts.used, 'row')} used</span>
          <span class="chip muted">{cash(counts.skipped)} skipped</span>
          <span class="chip {counts.refused > 0 ? 'bad' : 'muted'}">{cash(counts.refused)} refused</span>
        </div>
        <Notice text={blocked} />
        {#if dated && !understood.ownDate && !asOf && status.value && status.value.asOf < status.value.today}
          {@const { asOf: held, today } = status.value}
          <div class="row notice">
            <span class="grow warn">
              The market keeps its date, {date(held)}, and these count as that day’s quotes.
            </span>
            <button type="button" onclick={() => (asOf = today)}>They are today’s</button>
          </div>
        {/if}
        {#if !blocked}<ConfirmWarnings warnings={warningsToConfirm} bind:confirmed={ticked} />{/if}
        {#if columns.length > 0}
          <p class="small columns" aria-label="How the columns were read" role="note">
            {#each columns as [heading, meaning] (heading)}<span><strong>{heading}</strong>: {meaning}.</span>{/each}
          </p>
        {/if}
        {#if effects.length > 0}
          <ul class="effects" aria-label="What will change">
            {#each effects.toSorted((a, b) => Number(b.warn) - Number(a.warn)) as { text, warn }, n (n)}<li class:warn>
                {text}
              </li>{/each}
          </ul>
        {/if}
        {#each notes as note (note)}<p class="small warn">{note}</p>{/each}
        <div class="result" class:drawn={chart}>
          <div class="column">
            <Table
              label="Preview"
              {heads}
              rows={more > 0 ? [...rows, [`and ${cash(more)} more`]] : rows}
              left={kind === 'trades' ? 5 : 1}
            />
          </div>
          {#if chart}<ImportComparison {chart} />{/if}
        </div>
        {#if fates.length > 0}
          <div class="column fates">
            <Table
              label="Rows not used"
              heads={['Row', 'Fate', 'Why']}
              left={3}
              rows={fates.map(({ row, fate, why }) => [
                String(row),
                { text: capitalise(fate), tone: fate === 'refused' ? 'bad' : 'muted' },
                { text: why, tone: 'wrap' },
              ])}
            />
          </div>
        {/if}
      {:else}
        <Empty title={source ? 'Reading…' : 'Paste, drop or choose'}>
          <p>
            A curve, a vol or premium grid, fixings, a rate history, trades or a loan’s schedule, from CSV, xlsx, FpML
            or the clipboard; or a whole market as JSON. You see what was understood before anything is stored.
          </p>
        </Empty>
      {/if}
    </div>
  </div>
</Dialog>

<style>
  .body {
    height: min(36rem, 72vh);
    display: grid;
    grid-template: minmax(0, 1fr) / 25rem minmax(0, 1fr);
    gap: 1rem;
  }
  .result {
    flex: 1 1 0;
    min-height: 11rem;
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    gap: 0.6rem;
  }
  .result.drawn {
    grid-template-columns: minmax(0, 1fr) 22rem;
  }
  .columns {
    flex: none;
    display: flex;
    flex-wrap: wrap;
    gap: 0 0.9rem;
    max-height: 20%;
    overflow: auto;
  }
  .effects {
    flex: none;
    max-height: 40%;
    margin: 0;
    padding-left: 1.2rem;
    overflow: auto;
  }
  .fates {
    max-height: 30%;
    flex: none;
  }
  .fates :global(.grow) {
    flex: 0 1 auto;
  }
  .flow {
    justify-content: center;
  }
</style>
