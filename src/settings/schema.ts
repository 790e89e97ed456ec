import { z } from "zod";
import { isBranchName } from "../commands/branches.ts";
import { DEFAULT_TRIGGER_PHRASE } from "../commands/phrase.ts";
import { branches, policy } from "./sections/branches.ts";
import { docsFetcher, generation, reviewLoop } from "./sections/generation.ts";
import { watch } from "./sections/watch.ts";
import {
  characters,
  dollars,
  fileCount,
  flag,
  glob,
  label,
  listOf,
  recordOf,
  repoPath,
  text,
} from "./values.ts";

const globs = listOf(glob());
const secret = text().optional();
const model = text().regex(/^\S+$/, { error: "must be a model's id, with no spaces" });
const gitHubName = text().regex(/^(?!\.\.?$)[\w.-]+$/, {
  error:
    "must be one GitHub name, of ASCII letters, digits, `-`, `_` and `.`. For `acme/docs`, write `owner: acme` and `name: docs`",
});
const reviewer = text()
  .regex(/^@?[\w.-]+(?:\/[\w.-]+)?$/, { error: "must list logins or `org/team` names, one an item" })
  .overwrite((name) => name.replace(/^@/, ""));
const branchPrefix = text()
  .overwrite((prefix) => prefix.replace(/\/$/, ""))
  .refine(isBranchName, { error: "must be valid in a branch name: no spaces, `..` or any of `~^:?*[\\`" });

const targetRepo = z.object({
  owner: gitHubName
    .optional()
    .describe("The docs repository's owner. Unset: the operator's choice, else the source repository's."),
  name: gitHubName
    .optional()
    .describe("The docs repository's name. Unset: the operator's choice, else the source repository's."),
  token: secret.describe("A GitHub token for the docs repository. A credential."),
});

const sourceRepo = z.object({
  owner: text().optional().describe("Accepted and unused: the event decides."),
  name: text().optional().describe("Accepted and unused: the event decides."),
  token: secret.describe("A GitHub token for the source repository. A credential."),
});

const llm = z.object({
  model: model.default("claude-sonnet-5-5").describe("The model that writes and reviews."),
  fast_model: model.default("claude-haiku-5-5").describe("The model that triages and summarises."),
  api_key: secret.describe("An Anthropic API key. A credential."),
  base_url: z
    .url({ protocol: /^https?$/, error: "must be an address that starts with `https://` or `http://`" })
    .optional()
    .describe("The Messages endpoint. A credential."),
});

const prAnalysis = z.object({
  fetch_full_contents: flag().default(true).describe("Read changed files for context beyond their patches."),
  max_files: fileCount().default(30).describe("Changed files read for context."),
  max_content_per_file: characters().default(12_000).describe("Characters of context from each."),
  include: globs.default([]).describe("Globs of source files that are docs-relevant."),
  exclude: globs.default([]).describe("Globs of source files that are never docs-relevant."),
});

const site = z.object({
  config: repoPath()
    .optional()
    .describe("The site's config file, in the docs repository. Unset: docNerd looks for it."),
  ignore: globs.default([]).describe("Globs of pages that are never edited."),
  generated: globs.default([]).describe("Globs of pages that a tool generates."),
});

const docsPr = z.object({
  labels: listOf(label()).default(["documentation"]).describe("Labels for the docs PR."),
  reviewers: listOf(reviewer).default([]).describe("Who is asked to review every docs PR."),
  request_review_from_asker: flag().default(true).describe("Also ask the person who wrote the comment."),
  draft: flag().default(true).describe("Keep the docs PR a draft while the source PR is open."),
});

const budget = z.object({
  max_run_dollars: dollars()
    .optional()
    .describe("The most that one run may cost. It can only lower the operator's cap."),
  max_month_dollars: dollars()
    .optional()
    .describe("The most that a calendar month may cost. It can only lower the operator's ceiling."),
});

export const settingsSchema = z.object({
  target_repo: targetRepo.prefault({}).describe("The docs repository."),
  source_repo: sourceRepo.prefault({}).describe("The source repository."),
  trigger_phrase: text()
    .max(200, { error: "must be at most 200 characters" })
    .default(DEFAULT_TRIGGER_PHRASE)
    .describe("What a comment says before the branches."),
  branch_prefix: branchPrefix.default("docnerd").describe("The first part of each work branch's name."),
  rules_path: repoPath().default("rules").describe("The rules folder, in the source repository."),
  allow_new_files: flag()
    .default(true)
    .describe("False forbids new pages. The cache file may still be created."),
  path_mappings: recordOf(
    glob(),
    globs,
    "must map globs of source files to globs of pages, such as `src/cli/**: docs/cli.md`",
  )
    .default({})
    .describe(
      "Globs of source files, each with globs of the pages that describe them. They add weight in the ranking.",
    ),
  llm: llm.prefault({}).describe("The models."),
  budget: budget.prefault({}).describe("What docNerd may spend."),
  pr_analysis: prAnalysis.prefault({}).describe("How the source PR is read."),
  site: site.prefault({}).describe("The MkDocs site."),
  docs_pr: docsPr.prefault({}).describe("The docs PR."),
  branches: branches.prefault({}).describe("Other names for docs branches."),
  watch: watch.prefault({}).describe("What docNerd does without being asked."),
  policy: policy.prefault({}).describe("What a run needs before it starts."),
  doc_review_loop: reviewLoop.prefault({}).describe("The reviewer loop."),
  doc_generation: generation.prefault({}).describe("How edits are written."),
  docs_fetcher: docsFetcher.prefault({}).describe("The pages that legacy mode loads."),
});

export type Settings = z.output<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

/** Every key that holds a value, by its dotted name. */
export const SETTING_KEYS: ReadonlyMap<string, z.ZodType> = new Map(keysUnder("", settingsSchema));

/** Dotted names that still work, each with the key that it stands for, in the same section. */
export const OLD_NAMES: ReadonlyMap<string, string> = new Map([
  ["docs_fetcher.max_files", "docs_fetcher.max_priority_files"],
]);

function keysUnder(prefix: string, section: z.ZodObject<Record<string, z.ZodType>>): [string, z.ZodType][] {
  return Object.entries(section.shape).flatMap(([name, schema]): [string, z.ZodType][] => {
    const inner = schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
    return inner instanceof z.ZodObject ? keysUnder(`${prefix}${name}.`, inner) : [[prefix + name, schema]];
  });
}
