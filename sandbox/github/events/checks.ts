import type { CheckRun, WorkflowRun } from "../checks.ts";
import type { Json } from "../shapes/accounts.ts";
import { checkRunJson, checkSuiteJson, workflowJson, workflowRunJson } from "../shapes/checks.ts";
import type { Repo } from "../state.ts";
import type { WebhookEvent } from "../webhooks.ts";
import { repoEvent } from "./envelope.ts";

type CheckRunAction = "created" | "completed" | "rerequested" | "requested_action";

export function checkRunEvent(
  repo: Repo,
  run: CheckRun,
  action: CheckRunAction,
  sender: string,
  more: Json = {},
): WebhookEvent {
  const check_run = { ...checkRunJson(repo, run), check_suite: checkSuiteJson(repo, run) };
  return repoEvent(repo, "check_run", sender, { action, check_run, ...more });
}

export function checkSuiteEvent(repo: Repo, run: CheckRun, sender: string): WebhookEvent {
  return repoEvent(repo, "check_suite", sender, {
    action: "rerequested",
    check_suite: checkSuiteJson(repo, run),
  });
}

export function workflowEvent(repo: Repo, run: WorkflowRun, sender: string): WebhookEvent {
  return repoEvent(repo, "workflow_run", sender, {
    action: run.conclusion ? "completed" : "in_progress",
    workflow: workflowJson(repo, run),
    workflow_run: workflowRunJson(repo, run),
  });
}
