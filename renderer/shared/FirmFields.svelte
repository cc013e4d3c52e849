<!-- The firm's name and logo, which head every document. Await `save` before making one. -->
<script lang="ts">
  import { call, failureOf, unwrap } from '../client/api';
  import { fileData } from '../client/files';
  import { trackEdits } from '../state/edits.svelte';
  import { live } from '../state/live.svelte';
  import { requiresRight } from '../state/sharing.svelte';
  import Field from './Field.svelte';
  import Notice from './Notice.svelte';

  const firm = live('firm', () => null, ['library']);
  const logo = $derived(firm.value?.logo);
  const edits = trackEdits<{ name: string }>(() => firm.value?.version);
  let picker: HTMLInputElement;
  let error = $state<string>();

  export async function save(): Promise<void> {
    const { name } = edits.typed;
    if (name !== undefined) await edits.save((seen) => call('saveFirm', { name, seen }));
  }

  async function change(work: () => Promise<unknown>): Promise<void> {
    error = await work().then(
      () => undefined,
      (failure: unknown) => failureOf(failure).message,
    );
  }

  async function chooseLogo(): Promise<void> {
    const file = picker.files?.[0];
    picker.value = '';
    if (file) await call('saveFirm', { logo: unwrap(await fileData(file)), seen: firm.value?.version });
  }
</script>

<div class="row bottom flow" onchange={() => change(save)}>
  <div class="grow">
    <Field
      label="Your firm"
      bind:value={() => edits.typed.name ?? firm.value?.name, (name) => edits.set('name', name ?? '')}
    />
  </div>
  {#if logo}<img src="data:{logo.type};base64,{logo.base64}" alt="Your firm’s logo" />{/if}
  <button type="button" data-tip="PNG or JPEG, up to 500 KB" onclick={() => picker.click()} {...requiresRight('trade')}>
    Logo…
  </button>
  {#if logo}
    <button
      type="button"
      onclick={() => change(() => call('saveFirm', { logo: null, seen: firm.value?.version }))}
      {...requiresRight('trade')}
    >
      Remove logo
    </button>
  {/if}
</div>
<input bind:this={picker} hidden type="file" accept="image/png,image/jpeg" onchange={() => change(chooseLogo)} />
<Notice text={error} />

<style>
  .grow {
    min-width: 16rem;
  }
  img {
    max-width: 6rem;
    max-height: 1.9rem;
    background: white;
  }
</style>
