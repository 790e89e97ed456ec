import type { Fact } from "../../change/facts/fact.ts";
import { isAbout } from "../../pipeline/mechanical.ts";
import type { Narrative } from "../../pipeline/proposal.ts";
import { section, type Section } from "./layout.ts";
import { clippedProse } from "./markdown.ts";

const ITEM_LENGTH = 400;
const BREAKING = "**Breaking:** ";

/** One list item for each user-facing change. Only the code can show that one is breaking. */
export function releaseNoteOf({ changes }: Narrative, facts: readonly Fact[]): string[] {
  const breaks = facts.filter(({ breaking, survives }) => breaking && !survives);
  return changes.map(
    (change) =>
      (breaks.some((fact) => isAbout(change, fact)) ? BREAKING : "") +
      clippedProse(change.summary, ITEM_LENGTH),
  );
}

/** Breaking changes come first, whichever pull request they are from. */
export function releaseNoteText(items: readonly string[], limit: number): Section {
  const sorted = items.toSorted((a, b) => Number(b.startsWith(BREAKING)) - Number(a.startsWith(BREAKING)));
  return section("Release note (draft)", sorted, limit);
}
