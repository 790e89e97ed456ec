import type { IncomingMessage } from "node:http";
import { formatBytes } from "../../limits.ts";
import { Refusal } from "../answer.ts";

const MAX_BYTES = 8 * 1024;

/** Reads a form that one of the dashboard's own pages has posted. */
export async function readOwnForm(request: IncomingMessage): Promise<URLSearchParams> {
  if (!isSameOrigin(request))
    throw new Refusal(
      403,
      "This form did not come from the dashboard, so nothing was done. Open the dashboard, and try there.",
    );
  return new URLSearchParams(await readBody(request));
}

/** `SameSite` is not enough: to a cookie, another port or a sibling domain is the same site. */
function isSameOrigin({ headers }: IncomingMessage): boolean {
  const site = headers["sec-fetch-site"];
  if (site !== undefined) return site === "same-origin";
  // Browsers send that header only over https and to localhost.
  const host = URL.parse(headers.origin ?? "")?.host;
  return host !== undefined && [headers.host, headers["x-forwarded-host"]].includes(host);
}

function readBody(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      if ((length += chunk.length) <= MAX_BYTES) chunks.push(chunk);
      else
        reject(
          new Refusal(413, `The form is over the limit of ${formatBytes(MAX_BYTES)}.`, {
            connection: "close",
          }),
        );
    });
    request.on("end", () => {
      resolve(Buffer.concat(chunks).toString());
    });
    request.on("error", () => {
      reject(new Refusal(400, "The form was cut short. Send it again."));
    });
  });
}
