<script lang="ts">
  import { call } from '../client/api';
  import { live } from '../state/live.svelte';
  import Chart from '../shared/Chart.svelte';
  import Field from '../shared/Field.svelte';
  import { locale } from '../locale/format';
  import HistoryPicker, { chosenHistory } from '../shared/HistoryPicker.svelte';
  import Notice from '../shared/Notice.svelte';
  import Tabs from '../shared/Tabs.svelte';
  import { runAction, session } from '../state/session.svelte';
  import { persistedChoice, openTicket } from '../state/view.svelte';
  import StudyTables from './StudyTables.svelte';
  import BinomialTree from './BinomialTree.svelte';
  import { axisOf } from './units';

  const { papers } = session.catalogue;
  const paper = persistedChoice('paper', () => Object.keys(papers));
  const history = chosenHistory();
  const typed = $state<Record<string, Record<string, string>>>(
    Object.fromEntries(Object.keys(papers).map((name) => [name, {}])),
  );
  const study = live(
    'study',
    () =>
      history.id === undefined
        ? undefined
        : { paper: paper.value, typed: typed[paper.value], history: history.id, locale },
    [],
  );
  const loadExample = (): Promise<void> => runAction(async () => openTicket(await call('exampleTicket', { locale })));
</script>

<div class="screen">
  <div class="column">
    <section class="panel column intro" aria-label="Paper">
      <Tabs label="Papers" tabs={papers} bind:value={paper.value} />
      <Notice text={study.error?.message ?? history.error} />
      {#if study.value}
        {@const { source, meaning, inputs, asPrinted, usesHistory, error } = study.value}
        <p><strong>{source}.</strong> {meaning}</p>
        <div class="row bottom flow">
          {#each inputs as { key, label, paper: printed, error: inputError } (key)}
            <div class="input">
              <Field
                {label}
                error={inputError}
                bind:value={() => typed[paper.value][key] ?? printed, (text) => (typed[paper.value][key] = text ?? '')}
              />
            </div>
          {/each}
          {#if usesHistory}<HistoryPicker {history} />{/if}
          <button type="button" disabled={asPrinted} onclick={() => (typed[paper.value] = {})}>
            The paper’s inputs
          </button>
          {#if paper.value === 'ali-dualeh'}<button type="button" class="primary" onclick={loadExample}>
              Open their deal in the ticket
            </button>{/if}
        </div>
        <Notice text={error} />
      {/if}
    </section>
    {#if study.value?.view}
      {@const { charts, tables, tree } = study.value.view}
      <div class="split grow" class:stale={study.pending}>
        {#each charts as { title, series, x, y } (title)}<Chart {title} {series} x={axisOf(x)} y={axisOf(y)} />{/each}
      </div>
      <section class="panel split tables" class:stale={study.pending} aria-label="Figures">
        {#if tree}<BinomialTree {tree} />{/if}
        <StudyTables {tables} />
      </section>
    {/if}
  </div>
</div>

<style>
  .intro {
    flex: none;
  }
  .input {
    width: 9.5rem;
  }
  .tables {
    flex: 1.2 1 0;
    gap: 1.2rem;
  }
</style>
