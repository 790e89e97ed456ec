import { GitHubFailure } from "../../github/github.ts";
import { paragraphs } from "../../text/compose.ts";
import { message, redactMarkdown } from "../report/markdown.ts";
import { mayPass, type AppServices } from "../services.ts";
import { CHECK_NAME, checkKey } from "./check-key.ts";
import type { CheckReport } from "./check-report.ts";
import { matchLabels } from "./labels.ts";
import type { Watched } from "./watched.ts";

const COMMENT_KEY = "watch";

/** Brings the labels, the check run and the comment in line. Each tells of what another was refused. */
export async function publishReport(
  report: CheckReport,
  watched: Watched,
  services: AppServices,
): Promise<void> {
  const { source, pull, settings } = watched;
  const { check, comment } = settings.watch;
  const caveats = [...(report.caveats ?? [])];
  const say = async (): Promise<void> => {
    const body = paragraphs(
      `**${report.title}**`,
      report.brief ?? report.summary,
      ...caveats.map(blockQuote),
    );
    await source.comments.post(pull.number, COMMENT_KEY, redactMarkdown(body, services.operator.secrets));
  };

  const { labels } = report;
  if (labels)
    caveats.push(...(await refusals(matchLabels(source.pulls, pull, settings.watch, labels), services)));

  const isWanted = comment && (report.kind === "attention" || (report.kind === "failed" && !check));
  // Only a new comment goes first. An edit would drop a caveat on the check run, just to add it again below.
  if (isWanted && (await source.comments.find(pull.number, COMMENT_KEY)) === undefined)
    caveats.push(...(await refusals(say(), services)));

  const refused = check ? await publishCheck({ ...report, caveats }, watched, services) : [];
  caveats.push(...refused);

  if (isWanted || (refused.length > 0 && report.kind !== "skipped")) await refusals(say(), services);
  else if (report.kind !== "held" && report.kind !== "failed")
    await refusals(source.comments.remove(pull.number, COMMENT_KEY), services);
}

/** Returns GitHub's refusal, if there is one. */
export function publishCheck(
  { conclusion, title, summary, annotations, button, caveats = [] }: CheckReport,
  { source, pull, isRerun }: Omit<Watched, "settings">,
  services: AppServices,
): Promise<string[]> {
  const text = redactMarkdown(paragraphs(summary, ...caveats.map(blockQuote)), services.operator.secrets);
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
    if (!(error instanceof GitHubFailure) || mayPass(error)) throw error;
    log.warn({ cause: error.message }, "Part of a report could not be published");
    return [message(error.message)];
  }
}

function blockQuote(text: string): string {
  return `> ${text}`;
}
