import { keyName } from '../shared/keys';
import { toast } from '../state/session.svelte';
import { showDeals, showTab } from '../state/view.svelte';

/** Set until a grid has taken the focus. A list may still be loading when it is asked for. */
export const gridFocus = $state({ wanted: false });

/** Rows that come after the user has moved on must not take the focus, and a key must not act on a row not yet seen. */
function giveUp(event: Event): void {
  const isRowKey = event instanceof KeyboardEvent && /^[A-Z]$/.test(keyName(event) ?? '');
  const inField = event.target instanceof HTMLInputElement;
  if (gridFocus.wanted && isRowKey && !inField) toast('No row was showing yet, so that key did nothing.', true);
  gridFocus.wanted = false;
}

/** Goes to the rows of quotes or of deals: by default, whichever were last shown. */
export function goToGrid(list?: 'quotes' | 'deals'): void {
  if (list === 'deals') showDeals();
  else showTab('blotter', { 'book-tab': 'deals', 'quotes-tab': 'list', ...(list && { blotter: list }) });
  gridFocus.wanted = true;
  for (const event of ['keydown', 'pointerdown']) addEventListener(event, giveUp, { once: true, capture: true });
}
