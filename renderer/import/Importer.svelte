<!-- Opens the import dialog for each file dropped anywhere, in turn, or a table pasted outside a field. -->
<script lang="ts">
  import { fileData } from '../client/files';
  import { session, toast } from '../state/session.svelte';
  import ImportDialog from './ImportDialog.svelte';

  /** What is pasted or dropped while the window is starting is held until `isReady`. */
  const { isReady }: { isReady: boolean } = $props();

  let queuedFiles = $state.raw<File[]>([]);

  /** A file that cannot be read is reported, and the next is opened. */
  async function openNext(): Promise<void> {
    const file = queuedFiles.at(0);
    if (!file) return;
    queuedFiles = queuedFiles.slice(1);
    const reply = await fileData(file);
    if (reply.ok) session.importing = { options: session.importing?.options, file: reply.value };
    else {
      toast(reply.error.message, true);
      await openNext();
    }
  }

  function close(): void {
    if (!session.importing) return;
    session.importing = undefined;
    void openNext();
  }

  function importData(event: Event, data: DataTransfer | null): void {
    const text = data?.getData('text/plain') ?? '';
    const files = [...(data?.files ?? [])];
    if (document.querySelector('dialog[open]') && !session.importing) return;
    // A spreadsheet puts a picture of the cells on the clipboard beside their text. A file manager lists its files' paths.
    if (files.length < 2 && text.trim().includes('\n'))
      session.importing = { options: session.importing?.options, text };
    else if (files.length > 0) {
      queuedFiles = [...files, ...queuedFiles];
      void openNext();
    } else return;
    event.preventDefault();
  }

  function paste(event: ClipboardEvent): void {
    if (!(event.target instanceof Element && event.target.matches('input, textarea')))
      importData(event, event.clipboardData);
  }

  function drop(event: DragEvent): void {
    event.preventDefault();
    importData(event, event.dataTransfer);
  }
</script>

<svelte:window onpaste={paste} ondragover={(event) => event.preventDefault()} ondrop={drop} />

{#if isReady && session.importing}<ImportDialog
    bind:request={session.importing}
    waiting={queuedFiles.map(({ name }) => name)}
    onclose={close}
  />{/if}
