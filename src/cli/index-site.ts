import { Failure } from "../failure.ts";
import { folderSnapshot } from "../git/folder.ts";
import { lastCommitIn } from "../git/last-commit.ts";
import { localSettings, openSite, requireFolder } from "../jobs/local/open.ts";
import { saveFiles } from "../jobs/local/save.ts";
import { claudeFor } from "../jobs/model.ts";
import { readOperator } from "../jobs/operator.ts";
import { receiptText } from "../jobs/report/evidence.ts";
import { count } from "../jobs/report/markdown.ts";
import { budgetFor } from "../jobs/spending.ts";
import { Caller } from "../pipeline/caller.ts";
import type { Describer } from "../pipeline/summaries/describe.ts";
import { describeInBatches, pagesToDescribe } from "../pipeline/summaries/fill.ts";
import type { Settings } from "../settings/schema.ts";
import { loadCache, type Summary } from "../site/summaries/cache.ts";
import { withSummaries } from "../site/summaries/write.ts";
import { EXIT, print, progress, warn, type Exit } from "./terminal.ts";

export async function indexCommand({ docs, config }: { docs: string; config?: string }): Promise<Exit> {
  requireFolder(docs, "--docs");
  const files = folderSnapshot(docs);
  const { settings, warnings } = await localSettings(files, config);
  warn(warnings);
  const { enabled, path, check_commit_after_description } = settings.doc_generation.phased.docnerd_cache;
  if (!enabled) throw new Failure("The summary cache is off. Set `docnerd_cache.enabled` to true.");

  const site = await openSite(docs, settings);
  const cache = await loadCache(files, site, path);
  const lastCommitAt = check_commit_after_description ? lastCommitIn(docs) : undefined;
  const pages = await pagesToDescribe(site, cache, lastCommitAt);
  if (pages.length === 0) {
    print(`Every summary in ${path} is fresh.`);
    return EXIT.fine;
  }

  const describer = describerFor(settings);
  let described = new Map<string, Summary>();
  progress(`Describing ${count(pages.length, "page")}…`);
  for await (const batch of describeInBatches(describer, pages)) {
    if (batch instanceof Failure) {
      warn([batch.message]);
      break;
    }
    described = new Map([...described, ...batch]);
    // Saving each batch means that an interruption loses nothing that was paid for.
    saveFiles(docs, [withSummaries(cache, described)]);
    progress(`Described ${described.size} of ${pages.length}…`);
  }

  const isComplete = described.size === pages.length;
  print(`Described ${described.size} of ${count(pages.length, "page")} in ${path}.`);
  if (!isComplete) print("Run it again for the rest.");
  print(receiptText(describer.caller.receipt), "dim");
  return isComplete ? EXIT.fine : EXIT.findings;
}

function describerFor(settings: Settings): Describer {
  const operator = readOperator(process.env);
  const model = claudeFor(operator)(settings);
  if (!model) throw new Failure("Claude writes the summaries. Set ANTHROPIC_API_KEY.");
  const caller = new Caller(model, budgetFor(operator.spending, settings), settings);
  return { caller, settings, secrets: operator.secrets };
}
