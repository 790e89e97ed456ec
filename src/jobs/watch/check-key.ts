import { createHash } from "node:crypto";

/** Branch protection rules refer to the check by this name. */
export const CHECK_NAME = "docNerd";

export const BUTTON_ID = "write-docs";

/** The same content gives the same key, and a check run with the newest key is not published again. */
export function checkKey(pull: number, content: object): string {
  return `${pull}:${createHash("sha256").update(JSON.stringify(content)).digest("hex").slice(0, 16)}`;
}

/** The events of a fork's check run list no pull request, so the key has to tell. */
export function pullOfCheck(externalId: string): number | undefined {
  const [, pull] = /^(\d{1,10}):[0-9a-f]{16}$/.exec(externalId) ?? [];
  return pull === undefined ? undefined : Number(pull);
}
