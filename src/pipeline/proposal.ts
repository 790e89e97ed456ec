import type { UnreadFile } from "../change/change.ts";
import type { SourceQuote } from "../change/quote.ts";
import type { EditedPage } from "../checks/edited.ts";
import type { Finding } from "../checks/finding.ts";
import type { Ground } from "../checks/grounding/grounding.ts";
import type { FileWrite } from "../files/snapshot.ts";
import type { RankedPage } from "../ranking/rank.ts";
import type { Receipt } from "./receipt.ts";

/** All that a run proposes and all that it left out, as plain data. Nothing has been written yet. */
export interface Proposal {
  readonly narrative: Narrative;
  readonly edits: readonly GroundedEdit[];
  /** Files other than pages that go with the edits. */
  readonly otherWrites: readonly FileWrite[];
  readonly fates: readonly { readonly change: UserChange; readonly fate: Fate }[];
  /** The ten likeliest pages, then any other that was edited or that a lesson lowered. A new page has no rank. */
  readonly ranking: readonly RankedPage[];
  readonly skippedPages: readonly SkippedPage[];
  readonly unreadFiles: readonly UnreadFile[];
  readonly findings: readonly Finding[];
  readonly review: ReviewEnding;
  /** Anything else that the reader should know of how the run went. */
  readonly notices: readonly string[];
  readonly receipt: Receipt;
}

/** What a change means to the people who use the product. */
export interface Narrative {
  readonly markdown: string;
  readonly changes: readonly UserChange[];
  /** The files that there was no room to show the model. */
  readonly unshownFiles: readonly string[];
}

export interface UserChange {
  /** From 1. The later stages refer to a change by this number. */
  readonly id: number;
  readonly summary: string;
  readonly sources: readonly SourceQuote[];
}

export interface PageEdit extends EditedPage {
  readonly why: string;
  /** The changes that this edit documents. */
  readonly documents: readonly number[];
  /** What a reader will need, and the source did not show. */
  readonly question?: string;
  /** The parts of it that code made, with no model. */
  readonly fixes: readonly { readonly line: number; readonly confidence: number; readonly reason: string }[];
}

export interface GroundedEdit extends PageEdit {
  readonly grounds: readonly Ground[];
}

export interface SkippedPage {
  readonly path: string;
  readonly reason: "no-edit-needed" | "failed" | "withheld" | "not-editable" | "over-limit";
  readonly detail: string;
}

export type Fate =
  | { readonly kind: "documented" | "already-documented"; readonly pages: readonly string[] }
  | { readonly kind: "left-out"; readonly reason: string };

export type ReviewEnding =
  | { readonly kind: "approved"; readonly rounds: number }
  | { readonly kind: "not-approved"; readonly why: string }
  | { readonly kind: "not-run" };

export function writesOf(proposal: Proposal): FileWrite[] {
  return [...proposal.edits.map(({ path, text }) => ({ path, text })), ...proposal.otherWrites];
}
