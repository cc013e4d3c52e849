/** The firm's name and logo: set once, and printed on every document. */
import { z } from 'zod';
import { quoted } from '../../../core/api/basics';
import { Conflict } from '../../../db/conflicts';
import type { Firm } from '../../../db/firm';
import { method, signature, type Desk } from '../shared/desk';
import { seenVersion } from '../shared/inputs';
import { readLogo } from './logo';
import type { Letterhead } from './pdf';

export const FIRM_ID = 'own';
const typedInView = z.object({ choices: z.object({ firm: z.string() }) });

/** Until the firm is saved, its name is the one that an earlier release remembered with the window's choices. */
const firmOf = (desk: Desk): Firm =>
  desk.store.firm.find(FIRM_ID)?.body ?? {
    name: typedInView.safeParse(desk.store.settings.read('view')).data?.choices.firm ?? '',
  };

/** To spread into the page that `pdfOf` takes. `typed` is used only while no firm is saved. */
export function letterheadOf(desk: Desk, typed = ''): Letterhead {
  const { name, logo } = firmOf(desk);
  return { firm: desk.store.firm.find(FIRM_ID) ? name : typed || name, logo };
}

const versionOf = (desk: Desk): number => desk.store.firm.find(FIRM_ID)?.version ?? 0;

const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** The name and the logo are saved apart, so only an unseen change to the one being replaced is a conflict. */
function refuseIfChanged(desk: Desk, body: Firm, seen: number): void {
  const versions = desk.store.firm.versionsOf(FIRM_ID);
  const changes = (['name', 'logo'] as const)
    .filter((field) => differ(body[field], firmOf(desk)[field]))
    .flatMap((field) => {
      const last = versions.findLast(({ body }, n) =>
        differ(body[field], n > 0 ? versions[n - 1].body[field] : undefined),
      );
      if (!last || last.version <= seen) return [];
      return { ...last, did: field === 'name' ? `named the firm ${quoted(last.body.name)}` : 'changed the logo' };
    });
  if (changes.length > 0) throw new Conflict(changes, versions.length);
}

export const firmMethods = {
  firm: method('view', z.null(), (desk) => ({ version: versionOf(desk), ...firmOf(desk) })),

  /** What is left out stays as it is. A null logo removes it. Returns the resulting version. */
  saveFirm: method(
    'save',
    z.strictObject({
      name: z.string().trim().max(200).optional(),
      logo: z.object({ name: z.string(), base64: z.string() }).nullable().optional(),
      seen: seenVersion,
    }),
    (desk, { name, logo, seen }) =>
      desk.store.transaction(() => {
        const body = { ...firmOf(desk), ...(name === undefined ? {} : { name }) };
        if (logo !== undefined) body.logo = logo ? readLogo(logo) : undefined;
        if (seen !== undefined) refuseIfChanged(desk, body, seen);
        if (differ(body, desk.store.firm.find(FIRM_ID)?.body))
          desk.store.firm.save({ id: FIRM_ID, body, ...signature(desk) });
        return versionOf(desk);
      }),
  ),
};
