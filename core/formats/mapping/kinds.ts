/** Every kind of table that is read through a mapping. */
import { FIXINGS } from '../readers/fixing-series';
import { HISTORY } from '../readers/rate-history';
import type { TableKindName } from '../table/mapping';
import type { TableKind } from './table-kind';

export const TABLE_KINDS: Partial<Record<TableKindName, TableKind<unknown>>> = { fixings: FIXINGS, history: HISTORY };
