import { Failure, messageOf } from "../../failure.ts";
import type { NewCheckRun } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { clip } from "../../text/compose.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { code, message } from "../report/markdown.ts";
import type { Earned } from "./labels.ts";
import type { Hold } from "./wait.ts";

/** All that docNerd has to say about a pull request, ready for a check run, a comment and labels. */
export interface CheckReport extends Pick<
  NewCheckRun,
  "conclusion" | "title" | "summary" | "annotations" | "button"
> {
  /** `attention` asks something of the author. `held` and `failed` learned nothing, so they leave the labels and the comment as they are. */
  readonly kind: "attention" | "clear" | "skipped" | "held" | "failed";
  /** The summary in short, for the comment. */
  readonly brief?: string;
  readonly labels?: Earned;
  /** What docNerd was not allowed to do. */
  readonly caveats?: readonly string[];
}

const MAX_CAUSE_LENGTH = 5000;

export function skippedReport(reason: string): CheckReport {
  return { kind: "skipped", conclusion: "skipped", title: "Skipped", summary: reason, labels: {} };
}

export function waitingReport(hold: Hold, { watch }: Settings): CheckReport {
  const name = code(hold.name);
  const promise = `I look at the docs once ${name} ends with ${watch.wait_for.conclusions.map(code).join(" or ")}.`;
  if (hold.kind === "waiting")
    return { kind: "held", conclusion: "neutral", title: `Waiting for ${name}`, summary: promise };
  const title = `${name} ended with ${code(hold.conclusion)}`;
  return { kind: "held", conclusion: "skipped", title, summary: promise };
}

export function failureReport(error: unknown, secrets: readonly string[]): CheckReport {
  const cause = clip(redactSecrets(messageOf(error), secrets), MAX_CAUSE_LENGTH);
  const summary =
    error instanceof Failure
      ? message(cause)
      : "This is a bug in docNerd, not a fault in the pull request. Whoever runs docNerd will find the details in its log.";
  return { kind: "failed", conclusion: "neutral", title: "The docs could not be checked", summary };
}
