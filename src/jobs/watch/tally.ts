import { count } from "../report/markdown.ts";
import type { BranchAssessment } from "./assess-branch.ts";
import type { Assessment } from "./assess.ts";

/** What an assessment adds up to. */
export interface Tally {
  readonly stale: number;
  readonly breaking: number;
  readonly isNeeded: boolean;
  /** Every docs branch has had its docs written. */
  readonly isCovered: boolean;
  /** There is nothing to ask of anyone. */
  readonly isClear: boolean;
}

export function tallyOf({ change, need, branches, problems }: Assessment): Tally {
  const stale = branches.reduce((sum, branch) => sum + staleCount(branch), 0);
  const breaking = change.facts.filter((fact) => fact.breaking).length;
  const isCovered = branches.length > 0 && branches.every((branch) => branch.isCovered);
  const isNeeded = need.needed && !isCovered;
  const isClear = stale === 0 && problems.length === 0 && (isCovered || (!isNeeded && breaking === 0));
  return { stale, breaking, isNeeded, isCovered, isClear };
}

/** A line that is wrong in two ways counts once. */
export function staleCount({ stale }: BranchAssessment): number {
  return new Set(stale.map(({ path, line }) => `${path}:${line}`)).size;
}

export function titleOf(tally: Tally): string {
  const { breaking } = tally;
  return `${headline(tally)}${breaking > 0 ? `, ${count(breaking, "breaking change")}` : ""}`;
}

function headline({ stale, breaking, isNeeded, isCovered, isClear }: Tally): string {
  if (stale > 0) return `${count(stale, "stale line")} in the docs`;
  if (isNeeded) return "Docs are likely needed";
  if (!isClear) return breaking > 0 ? "No stale lines found" : "Not all of the docs could be checked";
  return isCovered ? "Docs are written" : "No docs seem needed";
}
