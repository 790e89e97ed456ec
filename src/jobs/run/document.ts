import { readChange } from "../../change/read.ts";
import type { PullRequest } from "../../github/github.ts";
import { remembered } from "../../github/remembered.ts";
import type { Target } from "../docs-pr/work-branch.ts";
import { rethrowIfRetried, type Services } from "../services.ts";
import { budgetFor } from "../spending.ts";
import { accountFor } from "./account.ts";
import { documentBranch, type RunServices, type Shared } from "./branch.ts";
import { journalOf } from "./journal.ts";
import { findPlaces } from "./places.ts";
import { admit } from "./policy.ts";
import type { BranchResult, DocRequest, Observer, RunResult, Step } from "./request.ts";

/** Writes the docs for a pull request, one docs PR for each branch. No branch's trouble stops another. */
export async function documentPull(
  request: DocRequest,
  services: Services,
  observer: Observer = {},
): Promise<BranchResult[]> {
  const getPull = remembered((number: number) => request.source.pulls.get(number));
  const baseBranch = async (): Promise<string> => (await getPull(request.pullNumber)).base.branch;
  const places = await findPlaces(request, baseBranch, services);
  const branches = places.flatMap((place) => (place.kind === "found" ? place.branch : []));
  if (branches.length === 0) {
    const results = places.filter((place) => place.kind !== "found");
    for (const result of results) await accountFor(result, services);
    return results;
  }

  const pull = await getPull(request.pullNumber);
  const { objectionsTo, dollarsLeft } = await admit(request, pull, branches, services);
  const results: BranchResult[] = [];
  let shared: Promise<Shared> | undefined;
  let spent = 0;
  async function settle(target: Target): Promise<BranchResult> {
    const objections = objectionsTo(target.branch);
    if (objections.length > 0) return { kind: "refused", branch: target.branch, objections };
    const budget = budgetFor(services.operator.spending, request.settings, dollarsLeft - spent);
    shared ??= Promise.all([readPull(request, pull), observer.onAccepted?.()]).then(([read]) => read);
    const result = await run(request, target, shared, { ...services, budget }, observer);
    spent += budget.spent;
    return result;
  }

  for (const place of places) {
    const result = place.kind === "found" ? await settle(place) : place;
    await accountFor(result, services, pull);
    results.push(result);
  }
  return results;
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
