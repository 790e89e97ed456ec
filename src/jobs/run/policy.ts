import { repoKey, type PullRequest } from "../../github/github.ts";
import { matchesBranch } from "../../settings/patterns.ts";
import type { Settings } from "../../settings/schema.ts";
import type { NewRun, Usage } from "../../store/records.ts";
import { firstFewOf } from "../report/layout.ts";
import { count } from "../report/markdown.ts";
import { mayName } from "../report/readers.ts";
import type { Services } from "../services.ts";
import { monthCapFor, type MonthCap } from "../spending.ts";
import { gateObjections } from "./gates.ts";
import { isAskedFor, type DocRequest } from "./request.ts";

export interface Admission {
  /** Every rule that a run for this branch would break. With none, the run is on record as started. */
  readonly objectionsTo: (branch: string) => readonly string[];
  /** Of this month's allowance. */
  readonly dollarsLeft: number;
}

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
  const allowed = branches.filter((branch) => mayTarget(branch, settings));
  const barred = branches.filter((branch) => !allowed.includes(branch));
  const bar = branchObjection(barred, request);
  // A preview writes nothing, and the other causes only tend a docs PR that has passed these gates.
  const opensPull = isAskedFor(cause) || cause === "merge";
  const gates = opensPull ? await gateObjections(source, pull, settings) : [];

  // With no branch allowed, the store is still asked, so that the refusal lists the quotas too.
  const [wanted, unmet] = allowed.length > 0 ? [allowed, gates] : [barred, [bar, ...gates]];
  const objectionsAt = (usage: Usage): string[] => [
    ...unmet,
    ...quotaObjections(usage, wanted.length, { settings, asker }),
    ...monthObjections(usage, monthCap),
  ];
  const [first, ...rest] = wanted.flatMap((branch): NewRun[] => {
    if (!tracking) return [];
    const origin = { installation: tracking.installation, repository: repoKey(source) };
    const { number, title, url } = pull;
    return [{ ...origin, job: tracking.job.id, branch, pull: number, title, url, cause, asker }];
  });
  const admitted = first && (await tracking?.records.runs.admit([first, ...rest], objectionsAt));
  const objections = admitted?.objections ?? unmet;
  return {
    objectionsTo: (branch) => (barred.includes(branch) ? [...new Set([bar, ...objections])] : objections),
    dollarsLeft: monthCap.dollars - (admitted?.usage.dollars ?? 0),
  };
}

function mayTarget(branch: string, { policy }: Settings): boolean {
  return policy.branches.length === 0 || policy.branches.some((glob) => matchesBranch(glob, branch));
}

function branchObjection(barred: readonly string[], request: DocRequest): string {
  const which = barred.every((branch) => mayName(branch, request)) ? `, not ${firstFewOf(barred)}` : "";
  return `\`policy.branches\` allows only ${firstFewOf(request.settings.policy.branches)}${which}.`;
}

function quotaObjections(
  usage: Usage,
  wanted: number,
  { settings: { policy }, asker }: Pick<DocRequest, "settings" | "asker">,
): string[] {
  const past = (who: string, used: number, key: "runs_per_day" | "runs_per_person_per_day"): string[] => {
    const most = policy[key] ?? Infinity;
    if (used + wanted <= most) return [];
    return [
      `\`policy.${key}\` allows ${count(most, "run")} in 24 hours. ${who} had ${used}, and this needs ${wanted} more.`,
    ];
  };
  return [
    ...past("This repository has", usage.runs, "runs_per_day"),
    ...(asker === undefined ? [] : past("You have", usage.runsOfAsker, "runs_per_person_per_day")),
  ];
}

function monthObjections({ dollars }: Usage, cap: MonthCap): string[] {
  if (dollars < cap.dollars) return [];
  return [
    `${cap.name} allows $${cap.dollars.toFixed(2)} a month. This repository has spent $${dollars.toFixed(2)}.`,
  ];
}
