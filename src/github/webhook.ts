import { createHmac } from "node:crypto";
import { z } from "zod";
import type { Api } from "./api.ts";
import { absentOn } from "./failures.ts";

// Each function here needs an `api` that acts as the App itself.

export interface Webhook {
  readonly url: string;
  /** GitHub never reveals which. */
  readonly hasSecret: boolean;
  readonly sendsJson: boolean;
}

export interface SignedDelivery {
  /** An ISO time. */
  readonly at: string;
  /** Zero when nothing answered. */
  readonly status: number;
  /**
   * True is proof. False is only a sign: GitHub returns the payload parsed, and writing it out again
   * does not always give the bytes that were signed.
   */
  isSignedWith(secret: string): boolean;
}

const deliveryReply = z.object({
  data: z.object({
    request: z.object({ headers: z.record(z.string(), z.unknown()).nullable(), payload: z.unknown() }),
  }),
});

/** Undefined when the App has none. */
export async function readWebhook(api: Api): Promise<Webhook | undefined> {
  const found = await api
    .call({ to: "read the App's webhook" }, (request) => request("GET /app/hook/config"))
    .catch(absentOn(404));
  const { url, secret, content_type } = found?.data ?? {};
  return url ? { url, hasSecret: Boolean(secret), sendsJson: content_type !== "form" } : undefined;
}

/** Only the latest speaks for the present: the secret may have changed since any other. */
export async function latestDelivery(api: Api): Promise<SignedDelivery | undefined> {
  const purpose = { to: "read the App's latest webhook delivery" };
  const listed = await api.call(purpose, (request) => request("GET /app/hook/deliveries", { per_page: 1 }));
  const [latest] = listed.data;
  if (!latest) return undefined;
  // As a parameter, the id would have to be a number, which rounds it.
  const reply = await api.call(purpose, (request) => request(`GET /app/hook/deliveries/${latest.id}`));
  const { headers, payload } = deliveryReply.parse(reply).data.request;
  const signature = Object.entries(headers ?? {}).find(([name]) => /^x-hub-signature-256$/i.test(name))?.[1];
  const body = JSON.stringify(payload ?? null, (_, value: unknown) =>
    typeof value === "bigint" ? Number(value) : value,
  );
  return {
    at: latest.delivered_at,
    status: latest.status_code,
    isSignedWith: (secret) =>
      signature === `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
  };
}
