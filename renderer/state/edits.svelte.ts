/** Unsaved edits to a stored record, with the version that they began on, for optimistic locking. */
import { failureOf } from '../client/api';

interface Draft<Typed> {
  typed: Partial<Typed>;
  seen: number | undefined;
  /** Set once all of it is saved. It stays on screen until the stored record has caught up. */
  saved?: { from: number | undefined; as: number };
}

export interface Edits<Typed> {
  readonly typed: Partial<Typed>;
  set<Field extends keyof Typed>(field: Field, value: Typed[Field]): void;
  /** `send` returns the new version. After a conflict the edits stay, and the next save replaces the other change. */
  save(send: (seen: number) => Promise<number>): Promise<void>;
}

/** `version` is undefined until the record is loaded. A form that shows several records keeps edits for each `key`. */
export function trackEdits<Typed>(version: () => number | undefined, key = (): string => ''): Edits<Typed> {
  const drafts = $state<Record<string, Draft<Typed> | undefined>>({});
  function draft(): Draft<Typed> {
    drafts[key()] ??= { typed: {}, seen: version() };
    return drafts[key()] as Draft<Typed>;
  }

  $effect(() => {
    const current = drafts[key()];
    const storedVersion = version();
    if (!current || storedVersion === undefined) return;
    current.seen ??= storedVersion;
    if (current.saved && (storedVersion === current.saved.as || storedVersion !== current.saved.from))
      drafts[key()] = undefined;
  });

  return {
    get typed() {
      return drafts[key()]?.typed ?? {};
    },
    set(field, value) {
      const current = draft();
      current.typed[field] = value;
      delete current.saved;
    },
    async save(send) {
      const current = draft();
      const from = version();
      const sent = JSON.stringify(current.typed);
      try {
        current.seen = await send(current.seen ?? 0);
        if (JSON.stringify(current.typed) === sent) current.saved = { from, as: current.seen };
      } catch (error) {
        current.seen = failureOf(error).latestVersion ?? current.seen;
        throw error;
      }
    },
  };
}
