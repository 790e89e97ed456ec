import { Failure } from "../failure.ts";
import { writeAsAsked } from "./as-asked.ts";
import { finishRun } from "./assemble.ts";
import type { ProposalInput } from "./input.ts";
import type { Proposal } from "./proposal.ts";
import type { Revision } from "./revision.ts";
import { shortlist } from "./shortlist.ts";
import { startRun } from "./start.ts";
import { pagesToRevise } from "./triage/revised-pages.ts";

export type { Revision };

/** From a maintainer's instruction to the edits that carry it out. The site holds the docs PR's edits so far. */
export async function revise(input: ProposalInput & { readonly revision: Revision }): Promise<Proposal> {
  const { model, revision } = input;
  if (!model) throw new Failure("Claude writes a revision. The operator should set ANTHROPIC_API_KEY.");

  const run = await startRun(input, model, revision);
  const ranked = shortlist(run);
  const assignments = await pagesToRevise(run, revision, ranked);
  const written = await writeAsAsked(run, assignments);
  return finishRun(run, ranked, written);
}
