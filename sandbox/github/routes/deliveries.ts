import { z } from "zod";
import { type Call, found, Refusal, type Reply, pageSize, type Route } from "../route.ts";
import type { Json } from "../shapes/accounts.ts";
import { attemptDelivery, type Delivery, signatureOf } from "../webhooks.ts";

const Subject = z.object({
  action: z.string().optional(),
  installation: z.object({ id: z.number() }).optional(),
  repository: z.object({ id: z.number() }).optional(),
});

export const deliveryRoutes: readonly Route[] = [
  { name: "GET /app/hook/deliveries", needs: "jwt", handle: listDeliveries },
  { name: "GET /app/hook/deliveries/{delivery_id}", needs: "jwt", handle: getDelivery },
  { name: "POST /app/hook/deliveries/{delivery_id}/attempts", needs: "jwt", handle: redeliver },
];

/** Newest first. A cursor names a delivery, so new ones do not shift the pages. */
function listDeliveries(call: Call): Reply {
  const { world, url } = call;
  const cursor = url.searchParams.get("cursor");
  const all = world.deliveries.toReversed();
  const start = cursor === null ? 0 : all.findIndex((delivery) => cursorAt(delivery) === cursor);
  if (start < 0) throw new Refusal(400, "Invalid cursor");
  const end = start + pageSize(call);
  return { ...withBareIds(all.slice(start, end).map(deliveryJson)), headers: linkTo(url, all[end]) };
}

function getDelivery(call: Call): Reply {
  const delivery = deliveryIn(call);
  return withBareIds({
    ...deliveryJson(delivery),
    request: { headers: { "X-Hub-Signature-256": signatureOf(delivery) }, payload: delivery.event.payload },
    response: { headers: {}, payload: "" },
  });
}

function deliveryIn({ world, param }: Call): Delivery {
  return found(world.deliveries.find(({ id }) => `${id}` === param("delivery_id")));
}

/** The ids go out as bare numbers, though a double cannot hold them. */
function withBareIds(body: unknown): Reply {
  const text = JSON.stringify(body).replace(/"id":"(\d+)"(?=,"guid")/g, '"id":$1');
  return { status: 200, body: JSON.parse(text), text };
}

function cursorAt({ id }: Delivery): string {
  return `v1_${id}`;
}

function linkTo(url: URL, next: Delivery | undefined): Reply["headers"] {
  if (!next) return {};
  const target = new URL(url);
  target.searchParams.set("cursor", cursorAt(next));
  return { link: `<${target.href}>; rel="next"` };
}

/** GitHub answers first, and delivers in its own time. */
function redeliver(call: Call): Reply {
  void attemptDelivery(call.world, deliveryIn(call));
  return { status: 202, body: {} };
}

function deliveryJson({ id, guid, event, status, isRedelivery, deliveredAt }: Delivery): Json {
  const subject = Subject.safeParse(event.payload).data;
  return {
    id: `${id}`,
    guid,
    delivered_at: deliveredAt.toISOString(),
    redelivery: isRedelivery,
    duration: 0,
    status: status < 400 ? "OK" : `Invalid HTTP Response: ${status}`,
    status_code: status,
    event: event.name,
    action: subject?.action ?? null,
    installation_id: subject?.installation?.id ?? null,
    repository_id: subject?.repository?.id ?? null,
  };
}
