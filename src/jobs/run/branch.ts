import type { Change } from "../../change/change.ts";
import { Failure } from "../../failure.ts";
import type { PullRequest } from "../../github/github.ts";
import type { Budget } from "../../pipeline/budget.ts";
import type { Narrative, Proposal } from "../../pipeline/proposal.ts";
import { propose } from "../../pipeline/propose.ts";
import { revise } from "../../pipeline/revise.ts";
import type { Steering } from "../../pipeline/steering.ts";
import { loadSite } from "../../site/load.ts";
import { findWorkBranch, type Target, type WorkBranch } from "../docs-pr/work-branch.ts";
import { withTargetMerged } from "../merge/commit.ts";
import type { Services } from "../services.ts";
import { deliver } from "./deliver.ts";
import { needsOpenPull, type DocRequest, type RunResult, type Step } from "./request.ts";
import { steeringFor } from "./steering.ts";
import { startTrack } from "./track.ts";

/** What the branches of one request share. */
export interface Shared {
  readonly pull: PullRequest;
  readonly change: Change;
  narrative?: Narrative;
}

export type RunServices = Services & { readonly budget: Budget };

/** How often a run starts over because someone changed its docs PR while it was writing. */
const MAX_RESTARTS = 2;

/** One run: from the work branch as it stands to the docs PR as it should be. */
export async function documentBranch(
  request: DocRequest,
  target: Target,
  reading: Promise<Shared>,
  services: RunServices,
  onStep: (step: Step) => void,
): Promise<RunResult> {
  const { branch } = target;
  const writesNothing = request.cause === "preview" || services.operator.isDryRun;
  for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
    const isResumed = restarts > 0 || request.isResumed;
    const [shared, track] = await Promise.all([
      reading,
      startTrack({ ...request, isResumed }, branch, services),
    ]);
    // If the docs PR has merged meanwhile, the target has moved.
    const head = restarts > 0 ? await request.docs.branches.head(branch) : target.head;
    if (!track || head === undefined) return { kind: "ended", branch };
    const found = await findWorkBranch(request, track, { branch, head });
    if (needsOpenPull(request.cause) && !found.openPull) return { kind: "ended", branch };

    const steering = await steeringFor(request, track, services);
    const work = writesNothing ? found : await withTargetMerged(found, request, steering.wrongPages);
    const proposal = await proposeOn(work, request, shared, steering, services, onStep);
    shared.narrative = proposal.narrative;
    if (writesNothing)
      return { kind: proposal.edits.length > 0 ? "previewed" : "no-edits", branch, proposal };

    if (proposal.edits.length > 0) onStep("publish");
    const result = await deliver({ ...shared, proposal, request, track, work, steering }, services);
    if (result) return result;
  }
  throw new Failure(
    "Someone kept pushing to the work branch as I wrote. Nothing was overwritten. Ask again.",
  );
}

function proposeOn(
  work: WorkBranch,
  { docs, rules, settings, cause, revision }: DocRequest,
  { change, narrative }: Shared,
  steering: Steering,
  { modelFor, budget, operator: { secrets }, signal }: RunServices,
  onStage: (step: Step) => void,
): Promise<Proposal> {
  const files = docs.snapshot(work.start);
  const summaries = {
    files,
    lastCommitAt: (path: string) => docs.lastCommitAt(work.start, path),
    access: cause === "preview" ? "read" : "create",
    earlier: work.head === undefined || work.head === work.start ? undefined : docs.snapshot(work.head),
  } as const;
  const site = loadSite(files, settings.site);
  const model = modelFor(settings);
  const input = {
    change,
    narrative,
    site,
    rules,
    settings,
    steering,
    secrets,
    model,
    budget,
    summaries,
    signal,
    onStage,
  };
  const pages = work.history?.paths?.filter((path) => path.endsWith(".md")) ?? [];
  return revision ? revise({ ...input, revision: { ...revision, pages } }) : propose(input);
}
