import type { Logger } from "pino";
import { Api, type ApiOptions, type Client } from "../github/api.ts";
import { deliveriesSince, redeliver, type Delivery } from "../github/deliveries.ts";
import { isRefusal } from "../github/failures.ts";

interface RecoveryOptions extends ApiOptions {
  readonly log: Pick<Logger, "info" | "warn">;
  /** The events worth asking for, named as `Delivery.event` is. */
  readonly heard: ReadonlySet<string>;
}

/** An event whose every attempt has failed. */
interface Missed {
  readonly original: Delivery;
  /** The time of each redelivery, by id. They are GitHub's record, so all processes count alike. */
  readonly retries: Map<Delivery["id"], number>;
  /** Counted here as well, for a request that GitHub refuses or never acts on. */
  timesAsked: number;
}

/** What earlier passes have read, so that a later one reads only what is new. */
interface Ledger {
  readonly missed: Map<string, Missed>;
  since: number;
}

const MAX_REDELIVERIES = 12;
/** GitHub may list a delivery later than a newer one. */
const OVERLAP_MS = 5 * 60_000;

const ledgers = new WeakMap<Client, Ledger>();

/** Asks GitHub, which never does so by itself, to send again the events that did not reach us. */
export async function recoverDeliveries(
  auth: () => Promise<Client>,
  options: RecoveryOptions,
): Promise<void> {
  const client = await auth();
  const api = new Api(client, options);
  const ledger = ledgers.get(client) ?? { missed: new Map<string, Missed>(), since: 0 };
  ledgers.set(client, ledger);
  await catchUp(api, ledger, options.heard);

  for (const missed of [...ledger.missed.values()].sort((a, b) => a.original.at - b.original.at)) {
    if (!isGivenUp(missed)) await askIfDue(api, missed, options.log);
    else if (missed.original.at < ledger.since) {
      ledger.missed.delete(missed.original.guid);
      options.log.warn({ delivery: missed.original.guid }, "Gave up on an event that cannot be delivered");
    }
  }
}

async function catchUp(api: Api, ledger: Ledger, heard: ReadonlySet<string>): Promise<void> {
  const failures: Delivery[] = [];
  const arrived = new Set<string>();
  let { since } = ledger;
  for await (const delivery of deliveriesSince(api, ledger.since)) {
    since = Math.max(since, delivery.at - OVERLAP_MS);
    if (!heard.has(delivery.event)) continue;
    if (delivery.hasFailed) failures.push(delivery);
    else arrived.add(delivery.guid);
  }
  for (const failure of failures.reverse()) note(ledger, failure);
  for (const guid of arrived) ledger.missed.delete(guid);
  ledger.since = since;
}

/** Only a first attempt opens an entry: without it, a success or other tries may be out of sight. */
function note({ missed }: Ledger, failure: Delivery): void {
  const known = missed.get(failure.guid);
  if (failure.isRedelivery) known?.retries.set(failure.id, failure.at);
  else if (!known) missed.set(failure.guid, { original: failure, retries: new Map(), timesAsked: 0 });
}

function isGivenUp({ retries, timesAsked }: Missed): boolean {
  return Math.max(retries.size, timesAsked) >= MAX_REDELIVERIES;
}

/** Each wait is as long as all the earlier ones, so that one outage does not use up every try. */
function isDue({ retries }: Missed): boolean {
  if (retries.size < 2) return true;
  const [first, last] = [Math.min(...retries.values()), Math.max(...retries.values())];
  return Date.now() - last >= last - first;
}

async function askIfDue(api: Api, missed: Missed, log: RecoveryOptions["log"]): Promise<void> {
  if (!isDue(missed)) return;
  const { guid, event } = missed.original;
  try {
    await redeliver(api, missed.original);
    log.info({ delivery: guid, event }, "Asked GitHub for an event that did not arrive");
  } catch (error) {
    // One that has grown too old must not hold back the rest.
    if (!isRefusal(error)) throw error;
    log.warn({ delivery: guid, event, err: error }, "GitHub will not deliver an event again");
  }
  missed.timesAsked += 1;
}
