<!-- The rolling backups. With `corrupt`, the database would not open, and restoring is all that can be done. -->
<script lang="ts">
  import { bridge, call, failureOf, unwrap, type Input, type Output } from '../client/api';
  import { offerFile } from '../client/saving';
  import Dialog from '../shared/Dialog.svelte';
  import Field from '../shared/Field.svelte';
  import { dateTime, fixed } from '../shared/format';
  import Notice from '../shared/Notice.svelte';

  const { corrupt, onclose }: { corrupt?: string; onclose: () => void } = $props();
  let listed = $state<Output<'backups'>>();
  let name = $state<string>();
  let outcome = $state<{ text: string | undefined; kind: 'good' | 'bad' }>();

  async function run(work: () => Promise<string | undefined>): Promise<void> {
    try {
      outcome = { text: await work(), kind: 'good' };
      listed = await call('backups', null);
      name = listed.backups.at(0)?.name;
    } catch (error) {
      outcome = { text: failureOf(error).message, kind: 'bad' };
    }
  }
  void run(() => Promise.resolve(undefined));

  async function restore(source: Input<'restore'>): Promise<string> {
    const kept = await call('restore', source);
    return `Restored.${kept ? ` What the database held is kept as ${kept}.` : ''}`;
  }
  async function restoreFile(): Promise<string | undefined> {
    const file = unwrap(await bridge.openFile());
    return file ? restore({ base64: file.base64 }) : undefined;
  }
</script>

<Dialog
  title={corrupt ? 'The database is corrupt' : 'Backups'}
  action="Restore"
  width={38}
  disabled={!name}
  submit={() => restore({ name: name ?? '' })}
  {onclose}
>
  <Notice text={corrupt} />
  <div class="row">
    {#if !corrupt}
      <button type="button" onclick={() => run(async () => `Backed up as ${await call('backUp', null)}`)}>
        Back up now
      </button>
      <button type="button" onclick={() => run(async () => offerFile(await call('backupFile', null)))}>
        Save a copy elsewhere…
      </button>
    {/if}
    <button type="button" onclick={() => run(restoreFile)}>Restore from a file…</button>
  </div>
  <Notice text={outcome?.text} kind={outcome?.kind} />
  {#if listed?.backups.length}
    <Field
      label="Backup"
      options={listed.backups.map(
        (one) =>
          [
            one.name,
            `${dateTime(one.at)} · ${one.reason.replace('-', ' ')} · ${fixed(one.bytes / 1e6, 1)} MB`,
          ] as const,
      )}
      bind:value={name}
    />
  {:else}
    <p>There are no backups yet.</p>
  {/if}
  <p class="muted small">
    A restore first keeps what the database holds now. Backups are made daily and before an upgrade, in {listed?.folder}
  </p>
</Dialog>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
