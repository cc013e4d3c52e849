/** The Market screen's changes to the market's own indices and holidays. */
import { z } from 'zod';
import {
  editDefinitions,
  listDefinitions,
  typedIndexSchema,
  type DefinitionEdit,
} from '../../../core/api/market-edits';
import { confirmedSchema, type Confirmed } from '../shared/confirmation';
import { method, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { changeMarket, type MarketProposal } from './commit';

const named = z.strictObject({ name: z.string().trim().max(200) });

/** `seen` is the version of the definition that the form was opened on. */
const editing = { isNew: z.boolean(), seen: z.string().optional() };
const indexChange = z.strictObject({ index: typedIndexSchema, ...editing, confirmed: confirmedSchema });
const removal = named.extend({ confirmed: confirmedSchema });
const holidayChange = removal.extend({ text: z.string().max(100_000), ...editing, locale: localeSchema });

const commitEdit = (
  desk: Desk,
  edit: DefinitionEdit,
  step: Pick<MarketProposal, 'label' | 'snapshots'>,
  confirmed: Confirmed,
): string => changeMarket(desk, (market) => ({ ...step, market: editDefinitions(market, edit) }), confirmed);

export const definitionMethods = {
  definitions: method('save', z.null(), (desk) => listDefinitions(workingMarket(desk))),

  defineIndex: method('save', indexChange, (desk, { confirmed, ...edit }) => {
    const label = `${edit.index.name} ${edit.isNew ? 'defined' : 'redefined'}`;
    return commitEdit(desk, { type: 'define-index', ...edit }, { label }, confirmed);
  }),

  setHolidays: method('save', holidayChange, (desk, { confirmed, ...edit }) =>
    commitEdit(desk, { type: 'set-holidays', ...edit }, { label: `${edit.name} holidays saved` }, confirmed),
  ),

  removeIndex: method('save', removal, (desk, { name, confirmed }) => {
    const step = {
      label: `${name} removed, with its quotes and fixings`,
      snapshots: { before: `Before removing ${name}` },
    };
    return commitEdit(desk, { type: 'remove-index', name }, step, confirmed);
  }),

  removeHolidays: method('save', removal, (desk, { name, confirmed }) =>
    commitEdit(desk, { type: 'remove-holidays', name }, { label: `${name} holidays removed` }, confirmed),
  ),
};
