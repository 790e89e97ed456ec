import { readChange } from "../../change/read.ts";
import type { PullRequest } from "../../github/github.ts";
import { remembered } from "../../github/remembered.ts";
import type { Target } from "../docs-pr/work-branch.ts";
import { rethrowIfRetried, type Services } from "../services.ts";
import { budgetFor } from "../spending.ts";
import { documentBranch, type RunServices, type Shared } from "./branch.ts";
import { recordDecision } from "./decision.ts";
import { findTargets } from "./find-targets.ts";
import { journalOf } from "./journal.ts";
import { admit, type Admission } from "./policy.ts";
import type { BranchResult, DocRequest, Observer, RunResult, Step } from "./request.ts";

/** Writes the docs for a pull request, one docs PR for each branch. No branch's trouble stops another. */
export async function documentPull(
  request: DocRequest,
  services: Services,
  observer: Observer = {},
): Promise<BranchResult[]> {
  const getPull = remembered((number: number) => request.source.pulls.get(number));
  const baseBranch = async (): Promise<string> => (await getPull(request.pullNumber)).base.branch;
  const candidates = await findTargets(request, baseBranch, services);
  const branches = candidates.flatMap((candidate) => (candidate.kind === "found" ? candidate.branch : []));
  if (branches.length === 0) {
    const results = candidates.filter((candidate) => candidate.kind !== "found");
    for (const result of results) await recordDecision(result, services);
    return results;
  }

  const pull = await getPull(request.pullNumber);
  const admission = await admit(request, pull, branches, services);
  const settle = settlerFor(request, pull, admission, services, observer);
  const results: BranchResult[] = [];
  for (const candidate of candidates) {
    const result = candidate.kind === "found" ? await settle(candidate) : candidate;
    await recordDecision(result, services, pull);
    results.push(result);
  }
  return results;
}

/** Refuses or runs one target at a time. The runs share one reading of the change, and the month's allowance. */
function settlerFor(
  request: DocRequest,
  pull: PullRequest,
  { objectionsTo, dollarsLeft }: Admission,
  services: Services,
  observer: Observer,
): (target: Target) => Promise<BranchResult> {
  let shared: Promise<Shared> | undefined;
  let spent = 0;
  return async (target) => {
    const objections = objectionsTo(target.branch);
    if (objections.length > 0) return { kind: "refused", branch: target.branch, objections };
    const budget = budgetFor(services.operator.spending, request.settings, dollarsLeft - spent);
    shared ??= Promise.all([readPull(request, pull), observer.onAccepted?.()]).then(([read]) => read);
    const result = await runWithJournal(request, target, shared, { ...services, budget }, observer);
    spent += budget.spent;
    return result;
  };
}

async function readPull({ source, settings }: DocRequest, pull: PullRequest): Promise<Shared> {
  return { pull, change: await readChange(await source.pulls.listChange(pull), settings.pr_analysis) };
}

async function runWithJournal(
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
