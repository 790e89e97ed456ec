import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import type { Change } from "../../src/change/change.ts";
import { Failure } from "../../src/failure.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import type { Snapshot } from "../../src/files/snapshot.ts";
import { listRange } from "../../src/git/range.ts";
import { readWithoutDocs } from "../../src/jobs/backtest/replay.ts";
import { LIMITS } from "../../src/limits.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { loadSite } from "../../src/site/load.ts";
import type { Site } from "../../src/site/site.ts";

const caseSchema = z.object({
  repo: z.string(),
  commit: z.string(),
  docs_dir: z.string(),
  exclude: z.array(z.string()),
  pages: z.array(z.string()),
});

export type Case = z.output<typeof caseSchema>;

export function readCases(file: string): Case[] {
  if (!existsSync(file)) throw new Failure(`There is no list of cases at "${file}".`);
  const lines = readFileSync(file, "utf8").split("\n");
  return lines.filter((line) => line.trim()).map((line) => caseSchema.parse(JSON.parse(line)));
}

export function findClone(folder: string, repo: string): string {
  const joined = repo.replace("/", "+");
  const places = [`${joined}/repo`, joined, repo.replace(/.*\//, "")].map((name) => join(folder, name));
  const found = places.find((place) => existsSync(place));
  if (found) return found;
  throw new Failure(`There is no clone of ${repo} in "${folder}". Clone it to "${join(folder, joined)}".`);
}

export async function loadCase(clone: string, entry: Case): Promise<{ site: Site; change: Change }> {
  const listing = await listRange(clone, `${entry.commit}^`, entry.commit);
  const site = await loadSite(await candidatePages(listing.before, entry));
  return { site, change: await readWithoutDocs(listing, site, DEFAULT_SETTINGS) };
}

/** The case says what the site is, since some commits are older than their mkdocs.yml. */
async function candidatePages(parent: Snapshot, { docs_dir, exclude }: Case): Promise<Snapshot> {
  const excluded = exclude.map(patternOf);
  const paths = (await parent.list(docs_dir, "deep"))
    .map(({ path }) => path)
    .filter((path) => path.endsWith(".md") && !excluded.some((pattern) => pattern.test(path)));
  const pages = [...(await parent.read(paths, LIMITS.pageBytes))].filter(([, page]) => page !== "too-large");
  return memorySnapshot({ ...Object.fromEntries(pages), "mkdocs.yml": `docs_dir: ${docs_dir}\n` });
}

/** In a case's patterns, unlike a glob, `*` also crosses `/`. */
function patternOf(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`);
}
