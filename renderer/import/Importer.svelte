<!-- Opens the import dialog for a file dropped anywhere, or a table pasted outside a field. -->
<script lang="ts">
  import { unwrap } from '../client/api';
  import { fileData } from '../client/files';
  import { perform, session } from '../state/session.svelte';
  import ImportDialog from './ImportDialog.svelte';

  function take(event: Event, data: DataTransfer | null): void {
    const text = data?.getData('text/plain') ?? '';
    const file = data?.files[0];
    if (document.querySelector('dialog[open]') && !session.importing) return;
    // A spreadsheet puts a picture of the cells on the clipboard beside their text.
    if (text.trim().includes('\n')) session.importing = { options: session.importing?.options, text };
    else if (file)
      void perform(
        async () =>
          void (session.importing = { options: session.importing?.options, file: unwrap(await fileData(file)) }),
      );
    else return;
    event.preventDefault();
  }

  function paste(event: ClipboardEvent): void {
    if (!(event.target instanceof Element && event.target.matches('input, textarea'))) take(event, event.clipboardData);
  }

  function drop(event: DragEvent): void {
    event.preventDefault();
    take(event, event.dataTransfer);
  }
</script>

<svelte:window onpaste={paste} ondragover={(event) => event.preventDefault()} ondrop={drop} />

{#if session.importing}<ImportDialog
    bind:request={session.importing}
    onclose={() => (session.importing = undefined)}
  />{/if}
