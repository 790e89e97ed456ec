import { makePatch } from "../change/patch.ts";
import { plainText } from "../site/replace.ts";
import { clip, paragraphs } from "../text/compose.ts";
import { untrusted } from "./prompt-text.ts";
import type { PageEdit, SkippedPage } from "./proposal.ts";
import type { NewPage } from "./write/assignment.ts";

/** Where the work on one page stands. */
export interface Draft {
  readonly path: string;
  /** The changes that the page was opened for. */
  readonly assigned: readonly number[];
  /** The changes that the page described correctly before any edit. */
  readonly already: readonly number[];
  readonly newPage?: NewPage;
  /** Whether the writer has had a call on it. */
  readonly opened?: boolean;
  readonly edit?: PageEdit;
  /** What to fall back on if `edit` does damage: the fixes made by code, or a version that passed the checks. */
  readonly sound?: PageEdit;
  /** Why the page has no edit, or why the latest work on it was lost. */
  readonly skipped?: Omit<SkippedPage, "path">;
}

export type Drafts = ReadonlyMap<string, Draft>;

export function blankDraft(path: string): Draft {
  return { path, assigned: [], already: [] };
}

export function editsOf(drafts: Drafts): PageEdit[] {
  return [...drafts.values()].flatMap(({ edit }) => edit ?? []);
}

export function skippedPagesOf(drafts: Drafts): SkippedPage[] {
  return [...drafts.values()].flatMap(({ path, skipped }) => (skipped ? [{ path, ...skipped }] : []));
}

/** An edit as a diff for the model, with this many lines of the page around each part. */
export function editText(edit: PageEdit, context: number, budget: number): string {
  const text = plainText(edit.text);
  const patch = makePatch(plainText(edit.original ?? ""), text, context) ?? text;
  const attributes = { path: edit.path, status: edit.original === undefined ? "new page" : "edited" };
  return untrusted(
    "diff",
    paragraphs(
      `The writer's note: ${edit.why}`,
      edit.deletes && `Why text is removed: ${edit.deletes}`,
      clip(patch, budget),
    ),
    attributes,
  );
}
