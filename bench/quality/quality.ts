import { writeFileSync } from "node:fs";
import pLimit from "p-limit";
import { makePatch } from "../../src/change/patch.ts";
import { Failure } from "../../src/failure.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { listRange } from "../../src/git/range.ts";
import { readWithoutDocs } from "../../src/jobs/backtest/replay.ts";
import { withRules } from "../../src/jobs/configuration.ts";
import { claudeFor } from "../../src/jobs/model.ts";
import { readOperator } from "../../src/jobs/operator.ts";
import { evidenceText, receiptText } from "../../src/jobs/report/evidence.ts";
import { budgetFor } from "../../src/jobs/spending.ts";
import { attempt } from "../../src/pipeline/caller.ts";
import { propose } from "../../src/pipeline/propose.ts";
import { settingsSchema } from "../../src/settings/schema.ts";
import { loadSite } from "../../src/site/load.ts";
import { findClone, readCases, type Case } from "../pages/cases.ts";
import { comparisonPage, type Comparison } from "./page.ts";

interface QualityOptions {
  readonly repos: string;
  readonly cases: string;
  readonly out: string;
  readonly parallel: string;
  readonly json?: boolean;
}

/** A review that takes long here says nothing of the writing, and summaries are no part of it. */
const SETTINGS = {
  doc_review_loop: { max_wall_seconds: 3600 },
  doc_generation: { phased: { docnerd_cache: { enabled: false } } },
};

/** Runs the pipeline on commits that their authors documented, and writes both edits side by side. */
export async function benchQuality(commits: readonly string[], options: QualityOptions): Promise<void> {
  const known = readCases(options.cases);
  const chosen = commits.map((commit) => {
    const entry = known.find((candidate) => candidate.commit.startsWith(commit));
    if (!entry) throw new Failure(`No case has the commit ${commit}. Choose from ${options.cases}.`);
    return entry;
  });
  const comparisons = await pLimit(Number(options.parallel)).map(chosen, async (entry) => {
    const comparison = await compare(entry, findClone(options.repos, entry.repo));
    if (options.json) console.log(JSON.stringify(comparison));
    return comparison;
  });
  writeFileSync(options.out, comparisonPage(comparisons));
  console.error(`Wrote ${options.out}`);
}

async function compare(entry: Case, clone: string): Promise<Comparison> {
  const operator = readOperator(process.env);
  // A case's `*` also crosses `/`. The pages that it excludes are generated, or records of the past.
  const ignore = entry.exclude.map((pattern) => pattern.replace(/^\*\//, "**/"));
  const configured = { settings: settingsSchema.parse({ ...SETTINGS, site: { ignore } }), warnings: [] };
  const { settings, rules } = await withRules(configured, memorySnapshot({}));
  const model = claudeFor(operator)(settings);
  if (!model) throw new Failure("Set ANTHROPIC_API_KEY, and ANTHROPIC_BASE_URL for another endpoint.");

  const listing = await listRange(clone, `${entry.commit}^`, entry.commit);
  const site = await loadSite(listing.before, settings.site);
  const change = await readWithoutDocs(listing, site, settings);
  const budget = budgetFor(operator.spending, settings);
  const proposal = await attempt(
    propose({ change, site, rules, settings, model, budget, secrets: operator.secrets }),
  );

  const { repo, commit } = entry;
  const authors = listing.files
    .filter(({ path }) => entry.pages.includes(path))
    .map(({ path, patch = "" }) => ({ path, patch }));
  const common = { repo, commit, title: change.title, authors };
  if (proposal instanceof Failure) return { ...common, ours: [], report: proposal.message };
  const ours = proposal.edits.map(({ path, original = "", text }) => ({
    path,
    patch: makePatch(original, text) ?? text,
  }));
  return {
    ...common,
    ours,
    report: `${evidenceText(proposal, { limit: 30 }) || proposal.narrative.markdown}\n\n${receiptText(proposal.receipt)}`,
  };
}
