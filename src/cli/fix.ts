import { folderSnapshot } from "../git/folder.ts";
import { lastCommitIn } from "../git/last-commit.ts";
import { withRules } from "../jobs/configuration.ts";
import { openLocal, type LocalOptions } from "../jobs/local/open.ts";
import { saveFiles, saveNarrative } from "../jobs/local/save.ts";
import { claudeFor } from "../jobs/model.ts";
import { readOperator } from "../jobs/operator.ts";
import { count } from "../jobs/report/markdown.ts";
import { PROGRESS } from "../jobs/report/replies.ts";
import { budgetFor } from "../jobs/spending.ts";
import { writesOf } from "../pipeline/proposal.ts";
import { propose } from "../pipeline/propose.ts";
import { printProposal } from "./print-proposal.ts";
import { print, progress, warn, type Exit } from "./terminal.ts";

export async function fixCommand(
  options: LocalOptions & { model: boolean; dryRun?: boolean },
): Promise<Exit> {
  progress("Reading the change and the site…");
  const local = await openLocal(options);
  const { settings, rules, warnings } = await withRules(local, local.configured);
  const operator = readOperator(process.env);
  const model = options.model ? claudeFor(operator)(settings) : undefined;
  warn(
    options.model && !model
      ? [...warnings, "ANTHROPIC_API_KEY is not set, so Claude writes nothing."]
      : warnings,
  );

  const proposal = await propose({
    ...local,
    rules,
    model,
    secrets: operator.secrets,
    budget: budgetFor(operator.spending, settings),
    summaries: {
      files: folderSnapshot(options.docs),
      lastCommitAt: lastCommitIn(options.docs),
      access: options.dryRun ? "read" : "update",
    },
    onStage(stage) {
      progress(PROGRESS[stage]);
    },
  });
  const status = printProposal(proposal);
  const writes = writesOf(proposal);
  if (!options.dryRun) saveFiles(options.docs, writes);
  saveNarrative(proposal);
  print(`${options.dryRun ? "Would write" : "Wrote"} ${count(writes.length, "file")}.`);
  return status;
}
