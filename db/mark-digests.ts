/** A digest of all that each mark holds: its market, and every deal version entered before it. */
import { createHash } from 'node:crypto';
import { inSnapshot, type Db } from './connection';
import { hashOf } from './hash';
import { latestMarks, type Mark } from './marks';
import { all, query } from './query';
import type { Tables } from './tables';

const PAGE_SIZE = 5000;

export interface DigestedMark extends Mark {
  digest: string;
}

const VERSIONS = query.selectFrom('deal_versions as v').innerJoin('books as b', 'b.id', 'v.book_id');

/** The digest of the versions up to each of these numbers, and under null that of them all. */
function versionDigests(db: Db, wanted: ReadonlySet<number | null>): Map<number | null, string> {
  const after = (seq: number): Tables['deal_versions'][] =>
    all(db, VERSIONS.selectAll('v').select('b.name').where('seq', '>', seq).orderBy('seq').limit(PAGE_SIZE));
  const hash = createHash('sha256');
  const digests = new Map<number | null, string>([[0, '']]);
  for (let page = after(0); page.length > 0; page = page.length < PAGE_SIZE ? [] : after(page[PAGE_SIZE - 1].seq))
    for (const row of page) {
      hash.update(JSON.stringify(row));
      if (wanted.has(row.seq)) digests.set(row.seq, hash.copy().digest('hex'));
    }
  return digests.set(null, hash.digest('hex'));
}

/** As `latestMarks`. A mark that does not say which version it followed takes the digest of them all. */
export const digestedMarks = (db: Db): DigestedMark[] =>
  inSnapshot(db, () => {
    const marks = latestMarks(db);
    const versions = versionDigests(db, new Set(marks.map(({ lastSeq }) => lastSeq)));
    return marks.map((mark) => ({
      ...mark,
      digest: hashOf(JSON.stringify([mark, versions.get(mark.lastSeq) ?? versions.get(null)])),
    }));
  });
