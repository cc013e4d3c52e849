/** Whose side the desk is on. A deal's `side` is always the desk's own; the role says who makes the price. */
import { z } from 'zod';
import { ROLES, type Role } from '../../../core/api/pricing';
import type { Desk } from './desk';

export const roleSchema = z.enum(ROLES);
export type { Role };

const KEY = 'role';

/** Nothing, until the question has been answered. */
export const chosenRole = (desk: Desk): Role | undefined => roleSchema.safeParse(desk.store.settings.read(KEY)).data;

export const roleOf = (desk: Desk): Role => chosenRole(desk) ?? 'dealer';

export const chooseRole = (desk: Desk, role: Role): void =>
  desk.store.transaction(() => desk.store.settings.writeForPricing(KEY, role));

/** A ticket as this desk prices it, whatever role it came with. */
export const withRole = <T extends object>(desk: Desk, form: T): T & { role: Role } => ({
  ...form,
  role: roleOf(desk),
});
