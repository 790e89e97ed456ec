import type { Draft, Drafts } from "./draft.ts";
import type { Fate, Narrative } from "./proposal.ts";

/** Why a user-facing change has no page. An edit that documents it after all overrules this. */
export interface LeftOut {
  readonly change: number;
  readonly reason: string;
}

export function allLeftOut({ changes }: Narrative, reason: string): LeftOut[] {
  return changes.map(({ id }) => ({ change: id, reason }));
}

/** What became of one change. It follows from the edits that survived, not from what a model says it did. */
export function fateOf(id: number, drafts: Drafts, leftOut: readonly LeftOut[]): Fate {
  const where = (holds: (draft: Draft) => boolean | undefined): Draft[] => [...drafts.values()].filter(holds);

  const edited = where(({ edit }) => edit?.documents.includes(id));
  if (edited.length > 0) return { kind: "documented", pages: edited.map(({ path }) => path) };

  const opened = where(({ assigned, skipped }) => skipped && assigned.includes(id));
  const lost = opened.find(({ skipped }) => skipped?.reason !== "no-edit-needed");
  if (lost) return { kind: "left-out", reason: explain(lost) };

  const accurate = where(({ already }) => already.includes(id));
  if (accurate.length > 0) return { kind: "already-documented", pages: accurate.map(({ path }) => path) };

  const reason = leftOut.find(({ change }) => change === id)?.reason ?? (opened[0] && explain(opened[0]));
  return { kind: "left-out", reason: reason ?? "No page was found for it." };
}

function explain({ path, skipped }: Draft): string {
  return `\`${path}\` was not edited. ${skipped?.detail ?? ""}`;
}
