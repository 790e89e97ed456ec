import { GitHubFailure, type PullRequest, type Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { firstFewOf } from "../report/layout.ts";
import { count } from "../report/markdown.ts";

const PASSING = new Set(["success", "neutral", "skipped"]);

/** What the source pull request still lacks, before a docs PR may be opened for it. */
export async function gateObjections(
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
    `\`policy.approvals\` asks for ${count(wanted, "approval")} from people with write access. The pull request has ${given}.`,
  ];
}

async function ciObjections({ checks }: Repository, { head }: PullRequest): Promise<string[]> {
  const rule = "`policy.passing_ci` asks for passing CI";
  try {
    const states = (await Promise.all([checks.runs(head.commit), checks.statuses(head.commit)])).flat();
    if (states.length === 0) return [`${rule}, and none has reported on the latest commit.`];
    const running = states.filter(({ conclusion }) => conclusion === undefined);
    const failed = states.filter(({ conclusion }) => conclusion !== undefined && !PASSING.has(conclusion));
    const faults = [
      failed.length > 0 && `Failed: ${firstFewOf(failed.map(({ name }) => name))}.`,
      running.length > 0 && `Still running: ${firstFewOf(running.map(({ name }) => name))}.`,
    ].filter((fault) => fault !== false);
    return faults.length > 0 ? [`${rule}. ${faults.join(" ")}`] : [];
  } catch (error) {
    if (!(error instanceof GitHubFailure && error.kind === "forbidden")) throw error;
    return [`${rule}, which I cannot see. ${error.message}`];
  }
}
