/** What the desk says of the version that made a quote or a mark. */
import { isBefore, RELEASE } from '../../../db/release';

/** Every build after 1.0.0 and up to 1.1.0 wrote rows that look the same. */
export const formatRelease = (release: string): string => (release === '1.1.0' ? '1.1.0 or earlier' : release);

/** For a figure that its own market no longer gives. */
export function describeOrigin(release: string): string {
  if (release === RELEASE)
    return `It was made by this same version, ${RELEASE}, so no upgrade explains the difference. Either the database was changed outside Caplet Desk, or this is a fault to report.`;
  return isBefore(release, RELEASE)
    ? `It was made by version ${formatRelease(release)}, and this is ${RELEASE}. The upgrade notes, docs/upgrading.md, list the results corrected since then.`
    : `It was made by a later version, ${release}, and this is ${RELEASE}. That version’s upgrade notes list the results that it corrected.`;
}
