import { z } from "zod";
import { isBranchName } from "../commands/branches.ts";
import { DEFAULT_TRIGGER_PHRASE } from "../commands/phrase.ts";
import { choice, dollars, flag, glob, listOf, repoPath, seconds, text, wholeNumber } from "./values.ts";

const chars = wholeNumber(1, 10_000_000);
const tokens = wholeNumber(1, 128_000);
const files = wholeNumber(0, 20_000);
const globs = listOf(glob());
const secret = text().optional();
const model = text().regex(/^\S+$/, { error: "must be a model's id, with no spaces" });
const gitHubName = text().regex(/^(?!\.\.?$)[\w.-]+$/, {
  error:
    "must be one GitHub name, of ASCII letters, digits, `-`, `_` and `.`. For `acme/docs`, write `owner: acme` and `name: docs`",
});
const reviewer = text()
  .overwrite((name) => name.replace(/^@/, ""))
  .regex(/^[\w.-]+(?:\/[\w.-]+)?$/, { error: "must list logins or `org/team` names, one an item" });
const branchPrefix = text()
  .overwrite((prefix) => prefix.replace(/\/$/, ""))
  .refine(isBranchName, { error: "must be valid in a branch name: no spaces, `..` or any of `~^:?*[\\`" });
const cachePath = repoPath().refine((path) => /\.ya?ml$/.test(path) && !/^\.github\//i.test(path), {
  error: "must name a `.yml` file outside `.github`",
});

const cache = z.object({
  enabled: flag().default(true).describe("Keep a summary of each page, committed with the docs PR."),
  path: cachePath.default("DOCNERD_CACHE.yml").describe("The cache file, in the docs repository."),
  use_description_gate: flag().default(true).describe("False sends every page to its own edit call."),
  check_commit_after_description: flag()
    .default(false)
    .describe("Also expire a summary that is older than its page's last commit."),
  gate_max_tokens: tokens.default(256).describe("Output tokens for triage, for each page."),
  describe_max_tokens: tokens.default(2048).describe("Output tokens for one summary."),
  max_chars_for_describe: chars.default(48_000).describe("Characters of a page read for its summary."),
  delay_seconds_between_cache_calls: seconds(600).default(0).describe("Pause between summary calls."),
});

const phased = z.object({
  max_parallel_doc_calls: wholeNumber(1, 32).default(4).describe("Edit calls in flight at once."),
  delay_seconds_between_doc_calls: seconds(600).default(0).describe("Pause between edit calls."),
  api_max_retries: wholeNumber(0, 20)
    .default(8)
    .describe("Retries of a model call that failed for a passing reason."),
  api_retry_base_delay_seconds: seconds(120)
    .default(2.5)
    .describe("The first pause before a retry; later ones grow."),
  per_doc_max_content_chars: chars
    .default(80_000)
    .describe("A longer page shows its best sections, and stays editable."),
  narrative_max_tokens: tokens.default(8192).describe("Output tokens for the narrative."),
  adequacy_max_tokens: tokens.default(4096).describe("Output tokens for the adequacy check."),
  expansion_max_tokens: tokens.default(24_000).describe("Output tokens for expansion."),
  docnerd_cache: cache.prefault({}).describe("The summary cache."),
});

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
  max_files: files.default(30).describe("Changed files read for context."),
  max_content_per_file: chars.default(12_000).describe("Characters of context from each."),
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
  labels: listOf(text().max(50, { error: "must hold labels of at most 50 characters" }))
    .default(["documentation"])
    .describe("Labels for the docs PR."),
  reviewers: listOf(reviewer).default([]).describe("Who is asked to review every docs PR."),
  request_review_from_asker: flag().default(true).describe("Also ask the person who wrote the comment."),
});

const reviewLoop = z.object({
  enabled: flag().default(true).describe("Review the edits and revise them before the PR opens."),
  max_wall_seconds: seconds(86_400).default(600).describe("Time allowed for all rounds."),
  max_rounds: wholeNumber(0, 50).default(5).describe("Rounds of review."),
});

const generation = z.object({
  mode: choice(["phased", "legacy"])
    .default("phased")
    .describe("`phased` edits each page in its own call; `legacy` makes one writer call."),
  max_pages: wholeNumber(1, 200).default(8).describe("Pages that one run may edit."),
  phased: phased.prefault({}).describe("Phased mode."),
});

const docsFetcher = z.object({
  max_priority_files: files
    .default(100)
    .describe("Legacy mode: best-ranked pages, editable. Its old name is `max_files`."),
  max_content_per_file: chars.default(6000).describe("Legacy mode: characters of each."),
  max_secondary_files: files.default(200).describe("Legacy mode: previewed pages, never editable."),
  secondary_content_per_file: wholeNumber(0, 10_000_000)
    .default(2000)
    .describe("Legacy mode: characters of each preview."),
});

const budget = z.object({
  max_run_dollars: dollars()
    .optional()
    .describe("The most that one run may cost. It can only lower the operator's cap."),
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
  path_mappings: z
    .record(glob(), globs, {
      error: "must map globs of source files to globs of pages, such as `src/cli/**: docs/cli.md`",
    })
    .default({})
    .describe(
      "Globs of source files, each with globs of the pages that describe them. They add weight in the ranking.",
    ),
  llm: llm.prefault({}).describe("The models."),
  budget: budget.prefault({}).describe("What docNerd may spend."),
  pr_analysis: prAnalysis.prefault({}).describe("How the source PR is read."),
  site: site.prefault({}).describe("The MkDocs site."),
  docs_pr: docsPr.prefault({}).describe("The docs PR."),
  doc_review_loop: reviewLoop.prefault({}).describe("The reviewer loop."),
  doc_generation: generation.prefault({}).describe("How edits are written."),
  docs_fetcher: docsFetcher.prefault({}).describe("The pages that legacy mode loads."),
});

export type Settings = z.output<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});

/** Every key that holds a value, by its dotted name. */
export const SETTING_KEYS: ReadonlyMap<string, z.ZodType> = new Map(keysUnder("", settingsSchema));

function keysUnder(prefix: string, section: z.ZodObject<Record<string, z.ZodType>>): [string, z.ZodType][] {
  return Object.entries(section.shape).flatMap(([name, schema]): [string, z.ZodType][] => {
    const inner = schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
    return inner instanceof z.ZodObject ? keysUnder(`${prefix}${name}.`, inner) : [[prefix + name, schema]];
  });
}
