import { z } from "zod";
import { characters, choice, fileCount, flag, repoPath, seconds, wholeNumber } from "../values.ts";

const tokens = wholeNumber(1, 128_000);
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
  max_chars_for_describe: characters().default(48_000).describe("Characters of a page read for its summary."),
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
  per_doc_max_content_chars: characters()
    .default(80_000)
    .describe("A longer page shows its best sections, and stays editable."),
  narrative_max_tokens: tokens.default(8192).describe("Output tokens for the narrative."),
  adequacy_max_tokens: tokens.default(4096).describe("Output tokens for the adequacy check."),
  expansion_max_tokens: tokens.default(24_000).describe("Output tokens for expansion."),
  docnerd_cache: cache.prefault({}).describe("The summary cache."),
});

export const reviewLoop = z.object({
  enabled: flag().default(true).describe("Review the edits and revise them before the PR opens."),
  max_wall_seconds: seconds(86_400).default(600).describe("Time allowed for all rounds."),
  max_rounds: wholeNumber(0, 50).default(5).describe("Rounds of review."),
});

export const generation = z.object({
  mode: choice(["phased", "legacy"])
    .default("phased")
    .describe("`phased` edits each page in its own call; `legacy` makes one writer call."),
  max_pages: wholeNumber(1, 200).default(8).describe("Pages that one run may edit."),
  phased: phased.prefault({}).describe("Phased mode."),
});

export const docsFetcher = z.object({
  max_priority_files: fileCount()
    .default(100)
    .describe("Legacy mode: best-ranked pages, editable. Its old name is `max_files`."),
  max_content_per_file: characters().default(6000).describe("Legacy mode: characters of each."),
  max_secondary_files: fileCount().default(200).describe("Legacy mode: previewed pages, never editable."),
  secondary_content_per_file: wholeNumber(0, 10_000_000)
    .default(2000)
    .describe("Legacy mode: characters of each preview."),
});
