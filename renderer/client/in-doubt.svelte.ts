/** For each call whose reply was lost, by its key, what to tell the user until its outcome is known. */
export const inDoubtCalls = $state<Record<string, string>>({});
