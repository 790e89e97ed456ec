import { readChange } from "../../change/read.ts";
import { fullName, type PullRequest } from "../../github/github.ts";
import { remembered } from "../../github/remembered.ts";
import { EMPTY_RECEIPT } from "../../pipeline/receipt.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { requireSite } from "../../site/load.ts";
import type { Target } from "../docs-pr/work-branch.ts";
import { rethrowIfRetried, type Services } from "../services.ts";
import { budgetFor } from "../spending.ts";
import { resolveTargets, type Resolved } from "../targets.ts";
import { documentBranch, type RunServices, type Shared } from "./branch.ts";
import { journalOf } from "./journal.ts";
import { admit } from "./policy.ts";
import type { BranchResult, DocRequest, Observer, RunResult, Step } from "./request.ts";

type Found = Extract<Resolved, { kind: "found" }>;

/** Writes the docs for a pull request, one docs PR for each branch. No branch's trouble stops another. */
export async function documentPull(
  request: DocRequest,
  services: Services,
  observer: Observer = {},
): Promise<BranchResult[]> {
  const getPull = remembered((number: number) => request.source.pulls.get(number));
  const baseBranch = async (): Promise<string> => (await getPull(request.pullNumber)).base.branch;
  const resolved = await resolveTargets(request.branches, { ...request, baseBranch });
  const wanted = resolved.filter(({ branch }) => !request.except?.includes(branch));
  const places = await Promise.all(wanted.map((place) => withSite(place, request, services)));
  const branches = places.flatMap((place) => (place.kind === "found" ? place.branch : []));
  if (branches.length === 0) return places.filter((place) => place.kind !== "found");

  const pull = await getPull(request.pullNumber);
  const { objectionsTo, dollarsLeft } = await admit(request, pull, branches, services);
  const results: BranchResult[] = [];
  let shared: Promise<Shared> | undefined;
  let spent = 0;
  for (const place of places) {
    const objections = place.kind === "found" ? objectionsTo(place.branch) : [];
    if (place.kind !== "found") results.push(place);
    else if (objections.length > 0) results.push({ kind: "refused", branch: place.branch, objections });
    else {
      const budget = budgetFor(services.operator.spending, request.settings, dollarsLeft - spent);
      shared ??= Promise.all([readPull(request, pull), observer.onAccepted?.()]).then(([read]) => read);
      results.push(await run(request, place, shared, { ...services, budget }, observer));
      spent += budget.spent;
    }
  }
  return results;
}

async function withSite(
  place: Resolved,
  { docs, settings }: DocRequest,
  services: Services,
): Promise<Found | BranchResult> {
  if (place.kind === "missing") return place;
  try {
    await requireSite(docs.snapshot(place.head), settings.site);
    return place;
  } catch (cause) {
    rethrowIfRetried(cause, services);
    const { branch } = place;
    // The site's reader does not know which branch it was given.
    const noSite = new NoSiteFailure(
      `There is no MkDocs site on that branch (\`${branch}\` in \`${fullName(docs)}\`). Name a branch that holds the site's sources, or point \`site.config\` at its mkdocs.yml.`,
    );
    return {
      kind: "failed",
      branch,
      error: cause instanceof NoSiteFailure ? noSite : cause,
      receipt: EMPTY_RECEIPT,
    };
  }
}

async function readPull({ source, settings }: DocRequest, pull: PullRequest): Promise<Shared> {
  return { pull, change: await readChange(await source.pulls.listChange(pull), settings.pr_analysis) };
}

async function run(
  request: DocRequest,
  target: Target,
  shared: Promise<Shared>,
  services: RunServices,
  observer: Observer,
): Promise<RunResult> {
  const { branch } = target;
  const journal = journalOf(branch, services);
  const onStep = (step: Step): void => {
    journal.start(step);
    observer.onStep?.(step, branch);
  };
  const result = await documentBranch(request, target, shared, services, onStep).catch(
    (error: unknown): RunResult => {
      rethrowIfRetried(error, services);
      return { kind: "failed", branch, error, receipt: services.budget.receipt };
    },
  );
  await journal.end(result);
  return result;
}
