/** The two deals of a novation name each other, and neither record may stand without the other. */
import { InputError } from '../basics/errors';
import type { Trade } from '../trades/schema';
import { changedEconomics } from './changed-terms';
import { toBookingWarnings, type DealChange, type DealCheck, type DealState } from './proposal';

type UnwindRecord = NonNullable<Trade['unwinds']>[number];

interface NovationLink {
  from: string;
  to: string;
}

/** The novations that a deal records, out of it or into it. A cancelled deal records none. */
export function novationsOf(id: string, state: DealState | undefined): NovationLink[] {
  if (!state || state.cancelled) return [];
  const { unwinds = [], novatedFrom } = state.terms;
  return [
    ...(novatedFrom ? [{ from: novatedFrom.deal, to: id }] : []),
    ...unwinds.flatMap(({ novatedTo }) => (novatedTo === undefined ? [] : [{ from: id, to: novatedTo }])),
  ];
}

type FindDeal = (id: string) => DealState | undefined;

/** The original deal's record of a novation, the date in the new deal's, and whether the two agree. */
function recordsOf({ from, to }: NovationLink, find: FindDeal): { entry: UnwindRecord | undefined; agree: boolean } {
  const [original, created] = [from, to].map(find).map((deal) => (deal?.cancelled ? undefined : deal?.terms));
  const entry = original?.unwinds?.find(({ novatedTo }) => novatedTo === to);
  const date = created?.novatedFrom?.deal === from ? created.novatedFrom.date : undefined;
  return { entry, agree: entry?.date === date };
}

/** The two deals do not share these. */
const OWN_FIELDS: readonly (keyof Trade)[] = ['unwinds', 'restructures', 'premium', 'premiumDate', 'instalments'];

/** A later restructure, or its undoing, rightly reaches one deal alone. */
function correctsSharedTerms(change: DealChange | undefined): boolean {
  const fields = change && (change.event === 'amended' || change.event === 'undone') ? changedEconomics(change) : [];
  return !fields.includes('restructures') && fields.some((field) => !OWN_FIELDS.includes(field));
}

export const checkNovations: DealCheck = (changes, desk) => {
  if (changes.some(({ event, after }) => event === 'booked' && novationsOf('', after).length > 0))
    throw new InputError('A new deal cannot record a novation. Novate the original deal instead');
  const links = changes.flatMap(({ id = '', before, after }) => [
    ...novationsOf(id, before),
    ...novationsOf(id, after),
  ]);
  if (links.length === 0) return [];
  const changeOf = new Map(changes.map((change) => [change.id, change]));
  const findAfter: FindDeal = (id) => changeOf.get(id)?.after ?? desk.find(id);
  const texts = [...new Map(links.map((link) => [JSON.stringify(link), link])).values()].flatMap((link) => {
    const { from, to } = link;
    const was = recordsOf(link, (id) => desk.find(id));
    const now = recordsOf(link, findAfter);
    const [ofOriginal, ofCreated] = [from, to].map((id) => changeOf.get(id));
    if (!now.agree && (ofOriginal?.event === 'imported' || ofCreated?.event === 'imported'))
      return [
        `${from} was novated to ${to}, but only one of the two deals will record it, so the books will not hold the whole position.`,
      ];
    // Half of a novation that was imported alone can still be changed.
    if (!was.agree || !findAfter(from) || !findAfter(to)) return [];
    if (!now.agree || (was.entry && now.entry && was.entry.share !== now.entry.share))
      throw new InputError(
        `${from} was novated to ${to}, and this would change the novation on one deal alone. Undo it on ${from}, going back to the version before it if need be, or cancel both deals`,
      );
    if (!was.entry) return [];
    if (!now.entry) {
      const { unwinds, restructures } = ofCreated?.before?.terms ?? {};
      return (unwinds ?? restructures) ? [`${to} is cancelled, with its own later unwinds and restructures.`] : [];
    }
    const [one, other] = correctsSharedTerms(ofOriginal) ? [from, to] : [to, from];
    return correctsSharedTerms(ofOriginal) === correctsSharedTerms(ofCreated)
      ? []
      : [`${from} was novated to ${to}. This changes the terms of ${one} alone, and leaves those of ${other}.`];
  });
  return toBookingWarnings('novation', texts);
};
