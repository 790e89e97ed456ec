import { Failure } from "../failure.ts";
import { writeAsAsked } from "./as-asked.ts";
import { assemble } from "./assemble.ts";
import type { Proposal } from "./proposal.ts";
import type { ProposalInput } from "./propose.ts";
import type { Revision } from "./revision.ts";
import { shortlist } from "./shortlist.ts";
import { startRun } from "./start.ts";
import { SummaryStore } from "./summaries/store.ts";
import { pagesToRevise } from "./triage/revised-pages.ts";

export type { Revision };

/** From a maintainer's instruction to the edits that carry it out. The site holds the docs PR's edits so far. */
export async function revise(input: ProposalInput & { readonly revision: Revision }): Promise<Proposal> {
  const { model, revision, onStage } = input;
  if (!model) throw new Failure("Claude writes a revision. The operator should set ANTHROPIC_API_KEY.");

  const run = await startRun(input, model, revision);
  const ranked = shortlist(run);
  const summaries = new SummaryStore(run, input.summaries);
  const assignments = await pagesToRevise(run, revision, ranked, summaries, onStage);
  const written = await writeAsAsked(run, assignments, onStage);
  return summaries.refresh(await assemble(run, ranked, written, run.caller), written.reviewed.drafts);
}
