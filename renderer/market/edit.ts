import { call, type Input, type Output } from '../client/api';
import { locale } from '../shared/format';
import { perform } from '../state/session.svelte';

export type MarketEdit = Input<'editMarket'>['edit'];
export type Parts = Output<'marketParts'>[number];

export const sendEdit = async (edit: MarketEdit): Promise<void> => void (await call('editMarket', { edit, locale }));

export const applyEdit = (edit: MarketEdit): Promise<void> => perform(() => sendEdit(edit));
