/** Sends a change to the market, and asks the user only if a check warns of it. */
import { DeskError, failureOf } from '../client/api';

export const marketConfirmation = $state<{
  pending?: { warnings: readonly string[]; answer: (agreed: boolean) => void };
}>({});

export async function withConfirmation<T>(send: (confirmed: string[]) => Promise<T>): Promise<T> {
  const confirmed: string[] = [];
  for (;;) {
    try {
      return await send(confirmed);
    } catch (error) {
      const warnings = failureOf(error).unconfirmed;
      if (!warnings) throw error;
      const agreed = await new Promise<boolean>((answer) => (marketConfirmation.pending = { warnings, answer }));
      marketConfirmation.pending = undefined;
      if (!agreed) throw new DeskError({ kind: 'cancelled', message: 'The market was not changed.' });
      confirmed.push(...warnings);
    }
  }
}
