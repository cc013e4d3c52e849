/** The tabs of a loan, in the order of its life. Each is given the loan's id. */
import type { Component } from 'svelte';
import Accounts from './Accounts.svelte';
import Bids from './Bids.svelte';
import Dscr from './Dscr.svelte';
import Extension from './Extension.svelte';
import Interest from './Interest.svelte';
import LoanHedges from './LoanHedges.svelte';
import LoanTerms from './LoanTerms.svelte';
import Payouts from './Payouts.svelte';
import Statement from './Statement.svelte';

export const TABS: Record<string, { label: string; component: Component<{ loan: string }> }> = {
  terms: { label: 'Terms', component: LoanTerms },
  cover: { label: 'Cover', component: Dscr },
  bids: { label: 'Bids', component: Bids },
  extension: { label: 'Extension', component: Extension },
  hedges: { label: 'Hedges', component: LoanHedges },
  payouts: { label: 'Payouts', component: Payouts },
  interest: { label: 'Interest', component: Interest },
  accounts: { label: 'Accounts', component: Accounts },
  statement: { label: 'Statement', component: Statement },
};
