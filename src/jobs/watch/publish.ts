import { GitHubFailure } from "../../github/github.ts";
import { paragraphs } from "../../pipeline/prompt-text.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { message } from "../report/markdown.ts";
import type { AppServices } from "../services.ts";
import { CHECK_NAME, checkKey } from "./check-key.ts";
import { matchLabels } from "./labels.ts";
import type { Report } from "./report.ts";
import type { Watched } from "./watched.ts";

const COMMENT_KEY = "watch";

/** Brings the labels, the check run and the comment in line. Each tells of what another was refused. */
export async function publishReport(report: Report, watched: Watched, services: AppServices): Promise<void> {
  const { source, pull, settings } = watched;
  const { check, comment } = settings.watch;
  const notes = [...(report.notes ?? [])];
  const say = async (): Promise<void> => {
    const body = paragraphs(`**${report.title}**`, report.brief ?? report.summary, ...notes.map(asNote));
    await source.comments.post(pull.number, COMMENT_KEY, redactSecrets(body, services.operator.secrets));
  };

  const { labels } = report;
  if (labels)
    notes.push(...(await refusals(matchLabels(source.pulls, pull, settings.watch, labels), services)));

  const isWanted = comment && (report.kind === "evidence" || (report.kind === "failed" && !check));
  // Only a new comment goes first. An edit would drop a note on the check run, just to add it again below.
  if (isWanted && (await source.comments.find(pull.number, COMMENT_KEY)) === undefined)
    notes.push(...(await refusals(say(), services)));

  const refused = check ? await publishCheck({ ...report, notes }, watched, services) : [];
  notes.push(...refused);

  if (isWanted || (refused.length > 0 && report.kind !== "skipped")) await refusals(say(), services);
  else if (report.kind !== "held" && report.kind !== "failed")
    await refusals(source.comments.remove(pull.number, COMMENT_KEY), services);
}

/** Returns GitHub's refusal, if there is one. */
export function publishCheck(
  { conclusion, title, summary, annotations, button, notes = [] }: Report,
  { source, pull, isRerun }: Omit<Watched, "settings">,
  services: AppServices,
): Promise<string[]> {
  const text = redactSecrets(paragraphs(summary, ...notes.map(asNote)), services.operator.secrets);
  const run = { conclusion, title, summary: text, annotations, button };
  const key = checkKey(pull.number, run, isRerun ? services.tracking.job.id : undefined);
  return refusals(
    source.checks.publish({ ...run, name: CHECK_NAME, commit: pull.head.commit, key }),
    services,
  );
}

/** A write that GitHub will never allow must not stop the others. One that may pass is tried again. */
async function refusals(write: Promise<void>, { log }: AppServices): Promise<string[]> {
  try {
    await write;
    return [];
  } catch (error) {
    if (!(error instanceof GitHubFailure) || ["unavailable", "rate-limited"].includes(error.kind))
      throw error;
    log.warn({ cause: error.message }, "Part of a report could not be published");
    return [message(error.message)];
  }
}

function asNote(note: string): string {
  return `> ${note}`;
}
