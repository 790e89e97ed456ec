import { z } from "zod";
import { choice, flag, label, listOf, text } from "../values.ts";

const author = text()
  .regex(/^@?[\w.*?-]{1,100}(?:\[bot\])?$/i, {
    error: "must list logins, one an item, such as `dependabot[bot]`",
  })
  .overwrite((login) => login.replace(/^@/, ""));
const title = z
  .string({ error: "must list patterns as text. Put quotes round one that holds `: ` or starts with `[`" })
  .max(500, { error: "must hold patterns of at most 500 characters" });
const conclusion = choice([
  "success",
  "failure",
  "neutral",
  "cancelled",
  "skipped",
  "timed_out",
  "action_required",
  "stale",
  "startup_failure",
]);
const onMerge = z.preprocess(
  (value) => (flag().safeParse(value).data === false ? "off" : value),
  choice(["off", "each", "rolling"]),
);

const labels = z.object({
  needed: label().optional().describe("A label kept on a source PR while it needs docs."),
  stale: label().optional().describe("A label kept on a source PR while it makes lines of the docs stale."),
  breaking: label().optional().describe("A label kept on a source PR while it has a breaking change."),
});

const waitFor = z.object({
  workflow: text().optional().describe("A workflow that must end before the source PR is looked at."),
  job: text().optional().describe("A job that must end before the source PR is looked at."),
  conclusions: listOf(conclusion)
    .refine((list) => list.length > 0, { error: "must list at least one conclusion, such as `success`" })
    .default(["success"])
    .describe("How that workflow or job must end."),
});

export const watch = z.object({
  check: flag().default(false).describe("Add a check run to each source PR. It calls no model."),
  blocking: flag().default(false).describe("Let the check run fail."),
  comment: flag().default(false).describe("Keep one comment on the source PR while there is evidence."),
  labels: labels.prefault({}).describe("Labels that docNerd adds and removes."),
  override_label: label().default("no-docs").describe("The label that says a source PR needs no docs."),
  skip_authors: listOf(author).default([]).describe("Logins whose PRs are not watched."),
  skip_titles: listOf(title).default([]).describe("Patterns of titles whose PRs are not watched."),
  wait_for: waitFor.prefault({}).describe("What must end first."),
  on_merge: onMerge
    .default("off")
    .describe(
      "When a source PR merges, `each` opens a docs PR for it, and `rolling` adds to one shared docs PR.",
    ),
});
