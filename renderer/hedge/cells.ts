/** Cells for users' own text, which must not push a table's figures out of view. */
import type { TableCell } from '../shared/Table.svelte';

export const wrapped = (text: string): TableCell => ({ text, tone: 'wrap anywhere' });

/** On one line, in the width that the figures leave. The tooltip has all of it. */
export const truncated = (text: string, width: 'wide' | 'narrow' = 'wide'): TableCell => ({
  text,
  tone: `truncated ${width}`,
  tip: text,
});
