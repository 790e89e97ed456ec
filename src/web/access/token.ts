import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

export function bearsToken({ headers }: IncomingMessage, adminToken: string): boolean {
  return isSecret(/^Bearer +(.+)$/i.exec(headers.authorization ?? "")?.[1] ?? "", adminToken);
}

/** Digests have one length, so the time taken gives away neither the secret nor its length. */
export function isSecret(given: string, secret: string): boolean {
  return timingSafeEqual(digest(given), digest(secret));
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
