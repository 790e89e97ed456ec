import { createHmac } from "node:crypto";
import type { Json } from "./shapes/accounts.ts";
import type { World } from "./state.ts";

export interface WebhookEvent {
  readonly name: string;
  readonly payload: Json;
}

interface Parcel {
  readonly url: string;
  readonly event: WebhookEvent;
  readonly secret: string;
  /** The `X-GitHub-Delivery` header, which all attempts share. */
  readonly guid: string;
}

export interface Delivery extends Parcel {
  readonly id: bigint;
  readonly isRedelivery: boolean;
  readonly deliveredAt: Date;
  readonly status: number;
}

/** As on GitHub, ids are too large for a double, and one that is rounded names no delivery. */
const FIRST_DELIVERY_ID = 2n ** 61n + 1n;
const UNREACHABLE = 502;

/** Posts once, records how it went, and returns the status. */
export async function attemptDelivery(world: World, parcel: Parcel): Promise<number> {
  const deliveredAt = new Date();
  const status = await post(parcel).catch(() => UNREACHABLE);
  const { deliveries } = world;
  const id = FIRST_DELIVERY_ID + 2n * BigInt(deliveries.length);
  const isRedelivery = deliveries.some(({ guid }) => guid === parcel.guid);
  deliveries.push({ ...parcel, id, isRedelivery, deliveredAt, status });
  return status;
}

export function signatureOf({ event, secret }: Parcel): string {
  return `sha256=${createHmac("sha256", secret).update(JSON.stringify(event.payload)).digest("hex")}`;
}

async function post(parcel: Parcel): Promise<number> {
  const { url, event, guid } = parcel;
  const body = JSON.stringify(event.payload);
  const response = await fetch(url, {
    method: "POST",
    body,
    headers: {
      "content-type": "application/json",
      "x-github-event": event.name,
      "x-github-delivery": guid,
      "x-hub-signature-256": signatureOf(parcel),
    },
  });
  await response.arrayBuffer();
  return response.status;
}
