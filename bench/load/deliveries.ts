import { createHmac, randomUUID } from "node:crypto";
import { request, type Agent, type OutgoingHttpHeaders } from "node:http";
import { z } from "zod";
import { Failure } from "../../src/failure.ts";

export interface Delivery {
  readonly body: Buffer;
  readonly headers: OutgoingHttpHeaders;
}

const commentPayload = z.looseObject({ comment: z.looseObject({}) });

/** Far above the sandbox's own ids. */
let lastCommentId = 1e9;

/** Signs a copy of a comment's payload under a new id, since a redelivery would cost the server less. */
export function newDelivery(model: unknown, secret: string): Delivery {
  const payload = commentPayload.parse(model);
  const comment = { ...payload.comment, id: ++lastCommentId };
  const body = Buffer.from(JSON.stringify({ ...payload, comment }));
  const signature = createHmac("sha256", secret).update(body).digest("hex");
  const headers = {
    "content-length": body.length,
    "content-type": "application/json",
    "x-github-delivery": randomUUID(),
    "x-github-event": "issue_comment",
    "x-hub-signature-256": `sha256=${signature}`,
  };
  return { body, headers };
}

const TIMEOUT_MS = 30_000;

/** `fetch` costs the sender more than the answer costs the server, so it would measure the sender. */
export function send(url: string, { body, headers }: Delivery, agent: Agent): Promise<void> {
  return new Promise((resolve, reject) => {
    const sending = request(url, { method: "POST", headers, agent, timeout: TIMEOUT_MS }, (response) => {
      response.resume().on("end", () => {
        if (response.statusCode === 200) resolve();
        else reject(new Failure(`A delivery was answered with status ${response.statusCode ?? 0}.`));
      });
    });
    sending.on("timeout", () => sending.destroy(new Failure("A delivery got no answer.")));
    sending.on("error", reject).end(body);
  });
}
