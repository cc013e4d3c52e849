<!-- An editable table cell: Enter or leaving commits, Escape gives up, arrows move, and a pasted block commits whole. -->
<script lang="ts">
  interface Props {
    text: string;
    label: string;
    placeholder?: string;
    /** In characters. */
    width?: number;
    commit: (text: string) => Promise<void>;
  }

  const { text, label, placeholder, width = 9, commit }: Props = $props();
  let input: HTMLInputElement;

  async function send(typed: string): Promise<void> {
    if (typed === text) return;
    await commit(typed);
    // Whether the edit was taken or refused, the cell shows what the desk holds.
    if (input) input.value = text;
  }

  function press(event: KeyboardEvent): void {
    if (event.key === 'Escape') input.value = text;
    const direction = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const cell = input.closest('td');
    const row = input.closest('tr');
    if (!direction || !cell || !row) return;
    event.preventDefault();
    const next = row.closest('table')?.rows[row.rowIndex + direction]?.cells[cell.cellIndex]?.querySelector('input');
    input.blur();
    (next ?? input).focus();
  }

  function paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (!/[\t\n]/.test(pasted.trim())) return;
    event.preventDefault();
    void send(pasted);
  }
</script>

<input
  bind:this={input}
  value={text}
  {placeholder}
  aria-label={label}
  style:min-width="{width + 2}ch"
  size="1"
  autocomplete="off"
  onfocus={() => input.select()}
  onchange={() => send(input.value)}
  onkeydown={press}
  onpaste={paste}
/>
