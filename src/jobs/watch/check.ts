import type { Failure } from "../../failure.ts";
import { repoKey, type Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { readSettings } from "../configuration.ts";
import { rethrowIfRetried, type AppServices } from "../services.ts";
import type { TaskOf } from "../task.ts";
import { assess } from "./assess.ts";
import { assessmentReport } from "./assessment-report.ts";
import { failureReport, skippedReport, waitingReport, type CheckReport } from "./check-report.ts";
import { publishCheck, publishReport } from "./publish.ts";
import { seemsChecked } from "./seems-checked.ts";
import { isWatched, reasonToSkip } from "./skip.ts";
import { waitingFor } from "./wait.ts";
import type { Watched } from "./watched.ts";

type Outcome = "checked" | "ignored" | "failed";

/**
 * Says what a pull request means for the docs, with no model. It reads how things stand now and writes
 * only what differs, so it may run any number of times. With `giveUp`, it only reports that failure.
 */
export async function checkPull(
  task: TaskOf<"check">,
  services: AppServices,
  giveUp?: Failure,
): Promise<Outcome> {
  const source = await services.github.open(task.repo);
  if (!source) return "ignored";

  let settings: Settings;
  try {
    ({ settings } = await readSettings(source, services));
  } catch (error) {
    rethrowIfRetried(error, services);
    return concludeWithoutSettings(task, source, error, services);
  }
  if (!isWatched(settings)) return "ignored";
  const pull = await source.pulls.get(task.pull);
  if (pull.state !== "open") return "ignored";

  // Before any look at the workflows, so that one which ends meanwhile finds the pull request.
  const { records, installation } = services.tracking;
  const awaitsCi = (settings.watch.wait_for.workflow ?? settings.watch.wait_for.job) !== undefined;
  await records.heads.add({ installation, repository: repoKey(source) }, pull.head.commit, {
    pull: pull.number,
    awaitsCi,
  });

  const watched = { source, pull, settings, isRerun: task.isRerun };
  const report = giveUp ? failed(giveUp, services) : await judge(watched, services);
  await publishReport(report, watched, services);
  return report.kind === "failed" ? "failed" : "checked";
}

async function judge(watched: Watched, services: AppServices): Promise<CheckReport> {
  const reason = reasonToSkip(watched.pull, watched.settings);
  if (reason !== undefined) return skippedReport(reason);
  try {
    const wait = await waitingFor(watched);
    if (wait.kind !== "over") return waitingReport(wait, watched.settings);
    const assessment = await assess(watched, services);
    return {
      ...assessmentReport({ ...watched, ...assessment, secrets: services.operator.secrets }),
      caveats: wait.caveats,
    };
  } catch (error) {
    rethrowIfRetried(error, services);
    return failed(error, services);
  }
}

async function concludeWithoutSettings(
  task: TaskOf<"check">,
  source: Repository,
  error: unknown,
  services: AppServices,
): Promise<Outcome> {
  const pull = await source.pulls.get(task.pull);
  if (pull.state !== "open" || !(await seemsChecked(source, pull, error, services))) return "ignored";
  await publishCheck(failed(error, services), { source, pull, isRerun: task.isRerun }, services);
  return "failed";
}

function failed(error: unknown, { log, operator }: AppServices): CheckReport {
  log.error({ err: error }, "The check failed");
  return failureReport(error, operator.secrets);
}
