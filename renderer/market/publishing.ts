import { call } from '../client/api';
import { runAction, session, toast } from '../state/session.svelte';
import { formatPublisher, permissionError, type SharedDesk } from '../state/sharing.svelte';
import { date } from '../locale/format';
import { sendChange } from './edit';

export function formatPublicationStatus({ published, working }: SharedDesk): string {
  if (!published) return 'No market has been published on this desk yet. Only you see this one.';
  const which = `of ${date(published.asOf)}, published ${formatPublisher(published)}`;
  if (working === 'published') return `You are on the desk’s market ${which}, and will follow the next.`;
  return working === 'own'
    ? `You are on your own market, which only you see. The desk’s is that ${which}.`
    : `Your own market has been overtaken by one ${which}.`;
}

export function askToPublish(): void {
  const refusal = permissionError('trade');
  if (refusal) toast(refusal, true);
  else session.dialog = 'publish';
}

export const takePublished = (): Promise<void> =>
  runAction(() =>
    sendChange(async (confirmed) => {
      if (session.shared?.published && session.shared.working === 'published')
        return 'You are on the published market already';
      await call('takePublished', { confirmed });
      return 'You are on the published market. Undo brings your own back.';
    }),
  );
