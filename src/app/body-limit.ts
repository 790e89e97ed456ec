import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { formatBytes, LIMITS } from "../limits.ts";

/** Probot buffers a body of any size before it checks the signature, so the limit goes in front of it. */
export function limitBodies(server: Server): void {
  const handlers = server.listeners("request");
  server.removeAllListeners("request").on("request", (request: IncomingMessage, response: ServerResponse) => {
    if (Number(request.headers["content-length"]) > LIMITS.webhookBytes) {
      response.writeHead(413, { connection: "close" });
      response.end(`The body is over the limit of ${formatBytes(LIMITS.webhookBytes)}.\n`);
      return;
    }
    if (request.headers["transfer-encoding"]) cutOffPastLimit(request);
    for (const handler of handlers) Reflect.apply(handler, server, [request, response]);
  });
}

/** A proxy may send a body in chunks, with no length. Counting starts when a handler starts to read. */
function cutOffPastLimit(request: IncomingMessage): void {
  let length = 0;
  request.once("resume", () =>
    request.on("data", (chunk: Buffer | string) => {
      if ((length += chunk.length) > LIMITS.webhookBytes) request.destroy();
    }),
  );
}
