import { GitHubFailure, repoKey, type PullRequest, type Repository } from "../../github/github.ts";
import { matchesBranch } from "../../settings/patterns.ts";
import type { Settings } from "../../settings/schema.ts";
import type { NewRun, Usage } from "../../store/records.ts";
import { count } from "../report/markdown.ts";
import type { Services } from "../services.ts";
import { monthCapFor } from "../spending.ts";
import type { DocRequest } from "./request.ts";

export interface Admission {
  /** Every rule that a run for this branch would break. With none, the run is on record as started. */
  readonly objectionsTo: (branch: string) => readonly string[];
  /** Of this month's allowance. */
  readonly dollarsLeft: number;
}

const PASSING = new Set(["success", "neutral", "skipped"]);
const MAX_NAMED = 5;

/** Holds a request against the repository's policy. */
export async function admit(
  request: DocRequest,
  pull: PullRequest,
  branches: readonly string[],
  { tracking, operator }: Services,
): Promise<Admission> {
  const { settings, source, cause } = request;
  // Whoever merges has asked for nothing, so their own quota is not touched.
  const asker = cause === "merge" ? undefined : request.asker;
  const monthCap = monthCapFor(operator.spending, settings);
  const allowed = branches.filter((branch) => branchObjections(branch, settings).length === 0);
  // A preview writes nothing, and the other causes only tend a docs PR that has passed these gates.
  const opensPull = cause === "comment" || cause === "button" || cause === "merge";
  const gates = opensPull ? await gateObjections(source, pull, settings) : [];
  const objectionsAt = (usage: Usage): string[] => [
    ...gates,
    ...quotaObjections(usage, Math.max(allowed.length, 1), { settings, asker }, monthCap),
  ];

  const [first, ...rest] = allowed.flatMap((branch): NewRun[] => {
    if (!tracking) return [];
    const origin = { installation: tracking.installation, repository: repoKey(source) };
    const { number, title, url } = pull;
    return [{ ...origin, job: tracking.job.id, branch, pull: number, title, url, cause, asker }];
  });
  const admitted = first && (await tracking?.records.runs.admit([first, ...rest], objectionsAt));
  return {
    objectionsTo: (branch) => [...branchObjections(branch, settings), ...(admitted?.objections ?? gates)],
    dollarsLeft: monthCap - (admitted?.usage.dollars ?? 0),
  };
}

function branchObjections(branch: string, { policy }: Settings): string[] {
  if (policy.branches.length === 0 || policy.branches.some((glob) => matchesBranch(glob, branch))) return [];
  return [`\`${branch}\` may not be targeted. \`policy.branches\` allows ${named(policy.branches)}.`];
}

function quotaObjections(
  usage: Usage,
  wanted: number,
  { settings: { policy }, asker }: Pick<DocRequest, "settings" | "asker">,
  monthCap: number,
): string[] {
  const past = (who: string, used: number, key: "runs_per_day" | "runs_per_person_per_day"): string | false =>
    used + wanted > (policy[key] ?? Infinity) &&
    `${who} had ${count(used, "run")} in the last 24 hours, and this needs ${wanted} more. \`policy.${key}\` allows ${policy[key] ?? 0}.`;
  return [
    past("This repository has", usage.runs, "runs_per_day"),
    asker !== undefined && past("You have", usage.runsOfAsker, "runs_per_person_per_day"),
    usage.dollars >= monthCap &&
      `This repository has spent $${usage.dollars.toFixed(2)} this month, and its cap is $${monthCap.toFixed(2)}: the lower of \`budget.max_month_dollars\` and the operator's \`DOCNERD_MAX_MONTH_DOLLARS\`.`,
  ].filter((objection) => objection !== false);
}

async function gateObjections(
  source: Repository,
  pull: PullRequest,
  { policy }: Settings,
): Promise<string[]> {
  const objections = await Promise.all([
    policy.approvals > 0 ? approvalObjections(source, pull, policy.approvals) : [],
    policy.passing_ci ? ciObjections(source, pull) : [],
  ]);
  return objections.flat();
}

/** On a public repository anyone can approve. */
async function approvalObjections(source: Repository, pull: PullRequest, wanted: number): Promise<string[]> {
  const approvers = await source.pulls.approvers(pull.number);
  const access = await Promise.all(approvers.map((login) => source.permissionOf(login)));
  const given = access.filter((permission) => permission === "write").length;
  if (given >= wanted) return [];
  return [
    `The pull request has ${count(given, "approval")} from people with write access. \`policy.approvals\` asks for ${wanted}.`,
  ];
}

async function ciObjections({ checks }: Repository, { head }: PullRequest): Promise<string[]> {
  const rule = "`policy.passing_ci` asks for passing CI";
  try {
    const states = (await Promise.all([checks.runs(head.commit), checks.statuses(head.commit)])).flat();
    if (states.length === 0) return [`${rule}, and none has reported on the latest commit.`];
    const running = states.filter(({ conclusion }) => conclusion === undefined);
    const failed = states.filter(({ conclusion }) => conclusion !== undefined && !PASSING.has(conclusion));
    return [
      failed.length > 0 && `${rule}. Failed: ${named(failed.map(({ name }) => name))}.`,
      running.length > 0 && `${rule}. Still running: ${named(running.map(({ name }) => name))}.`,
    ].filter((objection) => objection !== false);
  } catch (error) {
    if (!(error instanceof GitHubFailure && error.kind === "forbidden")) throw error;
    return [`${rule}, which I cannot see. ${error.message}`];
  }
}

function named(names: readonly string[]): string {
  const shown = names.slice(0, MAX_NAMED).map((name) => `\`${name}\``);
  return shown.join(", ") + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "");
}
