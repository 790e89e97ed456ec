import type { ChangeListing } from "../../src/change/change.ts";
import { makePatch } from "../../src/change/patch.ts";
import { readChange } from "../../src/change/read.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";

type Files = Record<string, string>;

export function listingOf(before: Files, after: Files, more: Partial<ChangeListing> = {}): ChangeListing {
  const paths = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  return {
    title: "",
    body: "",
    labels: [],
    commitMessages: [],
    unlistedFiles: 0,
    files: paths
      .filter((path) => before[path] !== after[path])
      .map((path) => ({
        path,
        previousPath: path,
        status: !(path in before) ? "added" : path in after ? "modified" : "removed",
        patch: makePatch(before[path] ?? "", after[path] ?? ""),
      })),
    before: memorySnapshot(before),
    after: memorySnapshot(after),
    ...more,
  };
}

export function changeOf(before: Files, after: Files, more: Partial<ChangeListing> = {}) {
  return readChange(listingOf(before, after, more), DEFAULT_SETTINGS.pr_analysis);
}
