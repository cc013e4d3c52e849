/**
 * The published market is the server's working market. Each person's own file keeps a copy of it beside their own working
 * market, which follows it until they change something.
 */
import { attempt, InputError } from '../../core/basics/errors';
import { utcMinute } from '../../core/basics/text';
import type { MarketData } from '../../core/market/schema';
import { consistently, inTransaction, type Db, type FileDb, type Signature } from '../connection';
import { recordMarket, retraceMarket, type Direction, type MarketStep } from '../market-history';
import { checkedMarket, keepMarket, readWorkingMarket, saveSnapshot, writeWorkingMarket } from '../markets';
import { versioned } from '../records';
import { STORED } from '../schemas';
import { readSetting, removeSetting, settingText, writeSetting } from '../settings';
import type { MarketStanding, Publication } from '../sharing';
import { readStamps, touch } from '../stamps';
import { jsonIn, orThrow, validFields } from '../stored-json';

/** Who published which market, and when. */
const PUBLICATIONS = versioned('published market', 'library', STORED.publishedMarket);
const ID = 'market';

/** In the own file: the latest publication, its market, and the stamp of the one that the working market last was. */
const LATEST = 'publication';
const MARKET = 'published-market';
const BASE = 'working-market-base';

/** Whose side a moved-in desk was on. It signs a loan's figures, so each person starts with it. */
const SIDE = 'role';

const latest = (own: FileDb): Publication | undefined => readSetting(own, LATEST) as Publication | undefined;
const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

const asPublished = (market: unknown): MarketData | InputError => checkedMarket(market, 'The published market');

export function heldMarket(own: FileDb): MarketData | undefined {
  const market = readSetting(own, MARKET);
  return market === undefined ? undefined : orThrow(asPublished(market));
}

/** The market is as stored, and unchecked: one that cannot be read is still the published one. */
function onServer(server: Db): { publication: Publication; market: unknown } | undefined {
  const text = settingText(server, 'market');
  if (text === undefined) return undefined;
  const market = jsonIn(text) ?? text;
  const { asOf = '' } = validFields<MarketData>(STORED.market, ['asOf'], market);
  const stamp = readStamps(server).market;
  const record = attempt(() => PUBLICATIONS.find(server, ID));
  const isSigned = record && !(record instanceof InputError) && record.body.stamp === stamp;
  return { market, publication: { stamp, asOf, by: isSigned ? { at: record.at, user: record.user } : null } };
}

export function standingOf(own: FileDb): MarketStanding {
  const published = latest(own) ?? null;
  if (settingText(own, 'market') === settingText(own, MARKET)) return { published, working: 'published' };
  return { published, working: !published || readSetting(own, BASE) === published.stamp ? 'own' : 'overtaken' };
}

export function takePublished(own: FileDb, signed: Signature, pid: number | null): void {
  inTransaction(own, () => {
    const publication = latest(own);
    const market = heldMarket(own);
    if (!publication || !market) throw new InputError('No market has been published on this desk yet');
    const label = publication.by ? `Market published by ${publication.by.user}` : 'Published market';
    if (!same(readWorkingMarket(own), market))
      recordMarket(own, market, { ...signed, label, pid, took: publication.stamp });
    writeSetting(own, BASE, publication.stamp);
    touch(own, 'sharing');
  });
}

/** A market brought back from before a published one was taken does not come from that one, so it is overtaken again. */
export function retraceOwn(own: FileDb, direction: Direction, id: string): MarketStep | undefined {
  const step = retraceMarket(own, direction, id);
  if (step?.took !== undefined) writeSetting(own, BASE, direction === 'redo' ? step.took : null);
  return step;
}

export function followPublished(server: Db, own: FileDb, signed: Signature): void {
  const before = latest(own)?.stamp;
  const [moved, found, side] = consistently(server, () =>
    readStamps(server).market === before ? [false] : [true, onServer(server), readSetting(server, SIDE)],
  );
  if (!moved || (!found && before === undefined)) return;
  inTransaction(own, () => {
    // Another process of this person's got there meanwhile, perhaps with a later market.
    if (latest(own)?.stamp !== before) return;
    touch(own, 'sharing');
    if (side !== undefined && readSetting(own, SIDE) === undefined) writeSetting(own, SIDE, side);
    // The desk was restored from one that had no market.
    if (!found) return [LATEST, MARKET, BASE].forEach((key) => removeSetting(own, key));
    const working = readWorkingMarket(own);
    const follows = !working || same(working, readSetting(own, MARKET)) || same(working, found.market);
    writeSetting(own, LATEST, found.publication);
    writeSetting(own, MARKET, found.market);
    // One that cannot be read leaves this person on their last market, which is then overtaken.
    if (follows && !(asPublished(found.market) instanceof InputError)) takePublished(own, signed, null);
  });
}

function overtaken({ by, asOf }: Publication): InputError {
  const who = by
    ? `${by.user} published a market of ${asOf} at ${utcMinute(by.at)}`
    : `The desk was restored with a market of ${asOf}`;
  return new InputError(
    `${who}, and yours does not come from it, so nothing was published. Take that one, or publish over it.`,
    'over',
  );
}

export function publish(server: Db, own: FileDb, market: MarketData, signed: Signature, over?: string): void {
  inTransaction(server, () => {
    const held = onServer(server);
    if (held && same(held.market, market)) throw new InputError('This market is already the published one');
    if (held && ![readSetting(own, BASE), over].includes(held.publication.stamp)) throw overtaken(held.publication);
    // The market that a restored desk came with may have no snapshot, and its day is valued on it.
    if (held) keepMarket(server, orThrow(asPublished(held.market)), 'Published with the restored desk', signed.at);
    const marketId = saveSnapshot(server, market, `Published by ${signed.user}`, signed.at);
    writeWorkingMarket(server, market);
    const stamp = readStamps(server).market;
    PUBLICATIONS.save(server, { id: ID, body: { marketId, stamp }, ...signed });
    writeSetting(own, LATEST, { stamp, asOf: market.asOf, by: signed } satisfies Publication);
    writeSetting(own, MARKET, market);
    takePublished(own, signed, process.pid);
  });
}
