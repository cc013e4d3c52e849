/** A person's own market on a shared desk, and the published one. */
import { InputError } from '../../../core/api/basics';
import { publishMarket } from '../../desk/frame/sharing-methods';
import { takePublished } from '../../desk/market/published-methods';
import { workingMarket } from '../../desk/shared/working-market';
import { locateDesk } from '../../runtime/locate-desk';
import { warn } from '../io/terminal';
import { report, withDesk, type StoreOptions } from './store';

export async function publish(flags: StoreOptions & { replace?: boolean; discard?: boolean }): Promise<void> {
  if (!locateDesk(flags.db).address)
    throw new InputError('only a shared desk has a published market. Give its address after --db, or in CAPLET_DB.');
  await withDesk({ ...flags, mustExist: true }, (desk) => {
    const { sharing } = desk.store;
    const { published, working } = sharing?.marketStatus() ?? {};
    if (flags.discard) for (const warning of takePublished(desk, 'all')) warn(warning);
    // Run again, as a script would, it finds its work done.
    if (flags.discard || (published && working === 'published')) {
      const { asOf } = workingMarket(desk).data;
      const message = flags.discard
        ? `You are on the published market of ${asOf}.`
        : `Your market of ${asOf} is already the published one.`;
      return report(flags, { message, asOf });
    }
    try {
      report(flags, publishMarket(desk, flags.replace ? published?.stamp : undefined));
    } catch (error) {
      if (!(error instanceof InputError && error.field === 'over')) throw error;
      throw new InputError(`${error.message} “caplet publish --discard” takes it, and --replace publishes over it.`);
    }
  });
}
