import { sha256 } from "../../digest.ts";

/** Branch protection rules refer to the check by this name. */
export const CHECK_NAME = "docNerd";

export const BUTTON_ID = "write-docs";

/**
 * The same content gives the same key, and is not published again. A re-run's key goes on further, so
 * that it is published, and still stands for its content afterwards.
 */
export function checkKey(pull: number, content: object, rerun?: string): string {
  const digest = (value: unknown): string => sha256(JSON.stringify(value)).slice(0, 16);
  return `${pull}:${digest(content)}${rerun === undefined ? "" : digest(rerun)}`;
}

/** The events of a fork's check run list no pull request, so the key has to tell. */
export function pullOfCheck(externalId: string): number | undefined {
  const [, pull] = /^(\d{1,10}):[0-9a-f]{16,32}$/.exec(externalId) ?? [];
  return pull === undefined ? undefined : Number(pull);
}
