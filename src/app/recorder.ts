import type { Logger } from "pino";
import type { Write } from "../github/writes.ts";
import { sha256 } from "../digest.ts";
import type { Tracking } from "../jobs/services.ts";
import { schedule, type Task } from "../jobs/task.ts";
import type { Job } from "../queue/queue.ts";
import type { NewEntry } from "../store/audit.ts";
import { redactSecrets } from "../text/secrets.ts";
import type { Runtime } from "./services.ts";

interface Recorder extends Pick<Tracking, "audit" | "notify"> {
  readonly onWrite: (write: Write) => Promise<void>;
}

/** How one job reaches the audit log and the operator's chat. */
export function recorderFor(
  { store, queue, operator }: Runtime,
  job: Job,
  task: Task,
  log: Logger,
): Recorder {
  const own = "pull" in task ? task.pull : undefined;
  const pull = (task.kind === "comment" ? task.place?.pull : undefined) ?? own;
  const subject = { repository: job.repository, pull, job: job.id };
  return {
    audit(entry) {
      const detail = { ...redacted(entry.detail, operator.secrets), dryRun: operator.isDryRun || undefined };
      const key = sha256(JSON.stringify([job.id, entry]));
      return store.audit.append({ ...entry, ...subject, detail }, key);
    },
    // The write has been made. Failing the job now would not undo it, nor get it recorded.
    onWrite: ({ what, detail }) =>
      store.audit.append({ event: "wrote", action: what, detail, ...subject }).catch((error: unknown) => {
        log.error({ err: error, ...detail }, "A write could not be added to the audit log");
      }),
    async notify(topic, text) {
      if (operator.noticeUrl === undefined || operator.isDryRun) return;
      const lead = `${job.repository}${pull === undefined ? "" : ` pull request ${pull}`}`;
      const notice = {
        kind: "notice",
        repo: task.repo,
        text: redactSecrets(`${lead}: ${text}`, operator.secrets),
      } as const;
      await schedule({ queue, installation: job.installation }, `notice:${job.id}:${topic}`, notice);
    },
  };
}

function redacted(detail: NewEntry["detail"], secrets: readonly string[]): NewEntry["detail"] {
  const redact = (text: string): string => redactSecrets(text, secrets);
  return Object.fromEntries(
    Object.entries(detail).map(([name, value]): [string, typeof value] => {
      if (typeof value === "object") return [name, value.map(redact)];
      return [name, typeof value === "string" ? redact(value) : value];
    }),
  );
}
