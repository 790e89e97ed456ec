import type { Change } from "../change/change.ts";
import { readChange } from "../change/read.ts";
import { Failure } from "../failure.ts";
import { fullName, type PullRequest, type PullRequestSummary, type Repository } from "../github/github.ts";
import type { Budget } from "../pipeline/budget.ts";
import type { Narrative, Proposal } from "../pipeline/proposal.ts";
import { propose, type Stage } from "../pipeline/propose.ts";
import type { Receipt } from "../pipeline/receipt.ts";
import { NoSiteFailure } from "../site/config/find.ts";
import { loadSite, requireSite } from "../site/load.ts";
import { nearest } from "../text/nearest.ts";
import type { Configuration } from "./configuration.ts";
import { publish, type Published } from "./docs-pr/publish.ts";
import { findWorkBranch, type Target, type WorkBranch } from "./docs-pr/work-branch.ts";
import { rethrowIfRetried, type Services } from "./services.ts";
import { budgetFor } from "./spending.ts";

/** A request for docs that has passed the access checks. */
export interface DocRequest extends Configuration {
  readonly source: Repository;
  readonly docs: Repository;
  readonly pullNumber: number;
  readonly branches: readonly string[];
  readonly asker?: string;
  /** Stops short of every write to the docs repository. */
  readonly dryRun?: boolean;
  /** An interrupted attempt may have opened the docs PR already. */
  readonly isResumed?: boolean;
}

export type Step = Stage | "publish";

export interface Observer {
  /** Called once, when a branch turns out to exist and before anything is spent. */
  readonly onAccepted: () => Promise<void>;
  readonly onStep: (step: Step, branch: string) => void;
}

export type BranchResult = { readonly branch: string } & (
  | { readonly kind: "missing"; readonly nearest: readonly string[] }
  | { readonly kind: "failed"; readonly error: unknown; readonly receipt: Receipt }
  | { readonly kind: "no-edits"; readonly proposal: Proposal; readonly docsPull?: PullRequestSummary }
  | { readonly kind: "previewed"; readonly proposal: Proposal }
  | ({ readonly kind: "published"; readonly proposal: Proposal } & Published)
);

/** What the branches of one request share. */
interface Shared {
  readonly pull: PullRequest;
  readonly change: Change;
  narrative?: Narrative;
}

type RunServices = Services & { readonly budget: Budget };

/** How often a run starts over because someone pushed to the work branch while it was writing. */
const MAX_RESTARTS = 2;

/** Writes the docs for a pull request, one docs PR for each branch. No branch's trouble stops another. */
export async function documentPull(
  request: DocRequest,
  services: Services,
  observer: Observer,
): Promise<BranchResult[]> {
  const results: BranchResult[] = [];
  let shared: Promise<Shared> | undefined;
  for (const branch of request.branches) {
    const budget = budgetFor(services.operator.spending, request.settings);
    let stage: Step | "branch" = "branch";
    const onStep = (step: Step): void => {
      stage = step;
      services.log.info({ stage, branch }, "Stage started");
      services.onStage?.(step);
      observer.onStep(step, branch);
    };
    try {
      const head = await request.docs.branches.head(branch);
      if (head === undefined) {
        results.push(await missing(request.docs, branch));
        continue;
      }
      await requireSite(request.docs.snapshot(head), request.settings.site);
      shared ??= Promise.all([readPull(request), observer.onAccepted()]).then(([read]) => read);
      results.push(await documentBranch(request, { branch, head }, shared, { ...services, budget }, onStep));
    } catch (error) {
      rethrowIfRetried(error, services);
      services.log.error({ err: error, stage, branch }, "The run failed");
      results.push({
        kind: "failed",
        branch,
        error: placed(error, request.docs, branch),
        receipt: budget.receipt,
      });
    }
  }
  return results;
}

async function readPull({ source, pullNumber, settings }: DocRequest): Promise<Shared> {
  const pull = await source.pulls.get(pullNumber);
  return { pull, change: await readChange(await source.pulls.listChange(pull), settings.pr_analysis) };
}

async function documentBranch(
  request: DocRequest,
  target: Target,
  reading: Promise<Shared>,
  services: RunServices,
  onStep: (step: Step) => void,
): Promise<BranchResult> {
  const { branch } = target;
  for (let restarts = 0; restarts <= MAX_RESTARTS; restarts++) {
    const [shared, work] = await Promise.all([reading, findWorkBranch(request, target)]);
    const proposal = await proposeOn(work, request, shared, services, onStep);
    shared.narrative = proposal.narrative;
    if (proposal.edits.length === 0) return { kind: "no-edits", branch, proposal, docsPull: work.openPull };

    if (request.dryRun) return { kind: "previewed", branch, proposal };

    onStep("publish");
    const published = await publish(proposal, work, shared.pull, request, services.operator);
    if (published) return { kind: "published", branch, proposal, ...published };
  }
  throw new Failure(
    "Someone kept pushing to the work branch as I wrote. Nothing was overwritten. Ask again.",
  );
}

function proposeOn(
  work: WorkBranch,
  { docs, rules, settings, dryRun }: DocRequest,
  { change, narrative }: Shared,
  { modelFor, budget, operator: { secrets }, signal }: RunServices,
  onStage: (stage: Stage) => void,
): Promise<Proposal> {
  const files = docs.snapshot(work.start);
  const site = loadSite(files, settings.site);
  return propose({
    change,
    narrative,
    site,
    rules,
    settings,
    secrets,
    model: modelFor(settings),
    budget,
    summaries: {
      files,
      lastCommitAt: (path) => docs.lastCommitAt(work.start, path),
      access: dryRun ? "read" : "create",
      earlier: work.head === undefined || work.head === work.start ? undefined : docs.snapshot(work.head),
    },
    signal,
    onStage,
  });
}

async function missing(docs: Repository, branch: string): Promise<BranchResult> {
  const names = [...(await docs.branches.list("")).keys()];
  return { kind: "missing", branch, nearest: nearest(branch, names, 3) };
}

/** The site's reader does not know which branch it was given. */
function placed(error: unknown, docs: Repository, branch: string): unknown {
  if (!(error instanceof NoSiteFailure)) return error;
  const place = `\`${branch}\` in \`${fullName(docs)}\``;
  return new NoSiteFailure(
    `There is no MkDocs site on that branch (${place}). Name a branch that holds the site's sources, or point \`site.config\` at its mkdocs.yml.`,
  );
}
