import type { IncomingMessage } from "node:http";
import { Refusal } from "../answer.ts";
import { csrfTokenOf } from "./cookie.ts";
import { readOwnForm } from "./form.ts";
import { bearsToken, isSecret } from "./token.ts";

/** A request for the dashboard or the API, from anyone. */
export interface Visit {
  readonly request: IncomingMessage;
  readonly path: string;
  readonly query: URLSearchParams;
  readonly adminToken: string;
}

export const CHALLENGE = { "www-authenticate": "Bearer" };

/**
 * Refuses all but the operator. Returns the CSRF token for a signed-in browser's forms. A bearer token
 * needs none, because no browser sends one unasked.
 */
export async function admit({ request, adminToken }: Visit): Promise<string | undefined> {
  if (bearsToken(request, adminToken)) return undefined;
  const csrf = csrfTokenOf(request, adminToken);
  if (!csrf) throw new Refusal(401, "Send DOCNERD_ADMIN_TOKEN as a bearer token.", CHALLENGE);
  if (request.method !== "POST") return csrf;

  const form = await readOwnForm(request);
  if (isSecret(form.get("csrf") ?? "", csrf)) return csrf;
  throw new Refusal(403, "This form is out of date, so nothing was done. Reload its page, and try again.");
}
