import { z } from "zod";
import type { Snapshot } from "../../files/snapshot.ts";
import { GitHubFailure } from "../../github/github.ts";
import { LIMITS } from "../../limits.ts";

const FILE = "versions.json";
const UNDER_DEPLOY_PREFIX = /^[^/]+\/versions\.json$/;

const name = z.string().max(255);
const versionsSchema = z.array(z.object({ version: name, aliases: z.array(name).catch([]) }));

export type MikeVersion = z.output<typeof versionsSchema>[number];

/** What Mike has published. The list is only a help, so a broken or absent one is empty. */
export async function readMikeVersions(published: Snapshot): Promise<MikeVersion[]> {
  let files = await published.read([FILE], LIMITS.settingsBytes);
  if (files.size === 0) files = await published.read(await findBelowRoot(published), LIMITS.settingsBytes);
  return [...files.values()].flatMap((bytes) => (bytes === "too-large" ? [] : parseVersions(bytes)));
}

async function findBelowRoot(published: Snapshot): Promise<string[]> {
  try {
    const files = await published.list("", "deep");
    return files.map(({ path }) => path).filter((path) => UNDER_DEPLOY_PREFIX.test(path));
  } catch (error) {
    // A built site can have more files than GitHub will list.
    if (error instanceof GitHubFailure && error.kind === "rejected") return [];
    throw error;
  }
}

function parseVersions(bytes: Uint8Array): MikeVersion[] {
  try {
    return versionsSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return [];
  }
}
