import { createHmac, randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isSecret } from "./token.ts";

// The cookie is signed with the admin token and stored nowhere. So every process accepts it, and a new
// token signs everyone out.

const NAME = "docnerd";
const LIFETIME_SECONDS = 12 * 60 * 60;
const COOKIE = new RegExp(String.raw`(?:^|;) *${NAME}=((\d+)\.[\w-]+)\.([\w-]+)`, "g");

export function signInCookie(request: IncomingMessage, adminToken: string): string {
  const claim = `${Date.now() + LIFETIME_SECONDS * 1000}.${randomBytes(16).toString("base64url")}`;
  return cookie(request, `${claim}.${sign("cookie", claim, adminToken)}`, LIFETIME_SECONDS);
}

export function signOutCookie(request: IncomingMessage): string {
  return cookie(request, "", 0);
}

/** What this browser's forms must carry. Undefined unless it is signed in. */
export function csrfTokenOf({ headers }: IncomingMessage, adminToken: string): string | undefined {
  for (const [, claim = "", expiry, signature = ""] of (headers.cookie ?? "").matchAll(COOKIE)) {
    if (isSecret(signature, sign("cookie", claim, adminToken)) && Number(expiry) > Date.now())
      return sign("csrf", claim, adminToken);
  }
  return undefined;
}

function sign(purpose: string, claim: string, adminToken: string): string {
  return createHmac("sha256", adminToken).update(`${purpose}:${claim}`).digest("base64url");
}

function cookie({ headers }: IncomingMessage, value: string, seconds: number): string {
  const secure = /^https\b/i.test(String(headers["x-forwarded-proto"])) ? "; Secure" : "";
  return `${NAME}=${value}; Max-Age=${seconds}; Path=/; HttpOnly; SameSite=Strict${secure}`;
}
