import { repoKey } from "../../github/github.ts";
import type { RunOutcome, RunSummary, Track } from "../../store/records.ts";
import { paragraphs } from "../../text/compose.ts";
import { mayShow, openDocs } from "../docs-repository.ts";
import { list } from "../report/layout.ts";
import { code, count } from "../report/markdown.ts";
import { PROGRESS } from "../report/replies.ts";
import type { Reply } from "../respond.ts";
import type { AppServices } from "../services.ts";
import type { CommandContext } from "./context.ts";
import { pendingRuns } from "./pending.ts";

const ENDED: Readonly<Record<Exclude<RunOutcome, "running">, string>> = {
  published: "wrote its edits",
  previewed: "showed a preview",
  "no-edits": "found nothing to edit",
  failed: "failed",
  cancelled: "was cancelled",
};

const STATES: Readonly<Record<Exclude<Track["state"], "unopened">, string>> = {
  open: "is open",
  withdrawn: "was closed by me",
  closed: "was closed, and stays so until someone asks again",
  merged: "has merged",
};

const STAGES = new Map(Object.entries(PROGRESS));

/** One line for each docs branch: its docs PR, and its latest run. */
export async function status(context: CommandContext, services: AppServices): Promise<Reply> {
  const { source, here, pull, request } = context;
  const { tracking } = services;
  const { settings } = await context.loading;
  const [docs, tracks, runs, pending, { head }] = await Promise.all([
    openDocs(source, settings, request.comment.author, services),
    tracking.records.tracks.ofSource(repoKey(source), pull),
    tracking.records.runs.ofPull(repoKey(source), pull),
    pendingRuns(context, tracking),
    source.pulls.get(pull),
  ]);
  const branches = new Set([...runs.toReversed(), ...tracks].map(({ branch }) => branch));
  if (branches.size + pending.length === 0)
    return { text: "I have made no run for this pull request, and none is waiting." };

  const rows = [...branches].map((branch) => {
    const track = tracks.findLast((one) => one.branch === branch);
    const isBehind = track?.covers.some((covered) => covered.pull === pull && covered.commit !== head.commit);
    const run = runs.find((one) => one.branch === branch);
    const state = `${trackText(track, isBehind)}${run ? ` ${runText(run)}` : ""}`;
    return mayShow(docs, here) ? `${code(branch)}: ${state}` : state;
  });
  const started = new Set(runs.flatMap(({ job, outcome }) => (outcome === "running" ? job : [])));
  const waiting = pending.filter(({ id }) => !started.has(id)).length;
  return {
    text: paragraphs(
      rows.length > 0 && list(rows, Infinity),
      waiting > 0 && `${count(waiting, "request")} ${waiting === 1 ? "is" : "are"} waiting.`,
    ),
  };
}

function trackText(track: Track | undefined, isBehind = false): string {
  if (!track?.docsPull || track.state === "unopened") return "No docs PR so far.";
  const behind = isBehind && track.state === "open" ? ", and does not describe the latest commits" : "";
  return `${track.docsPull.url} ${STATES[track.state]}${behind}.`;
}

function runText({ outcome, stages, dollars, endedAt }: RunSummary): string {
  if (outcome === "running") {
    const doing = STAGES.get(stages.at(-1)?.name ?? "");
    return doing === undefined ? "A run is waiting for its turn." : `A run is under way. ${doing}`;
  }
  const when =
    endedAt === undefined
      ? ""
      : ` on ${new Date(endedAt).toISOString().slice(0, 16).replace("T", " at ")} UTC`;
  return `The last run ${ENDED[outcome]}${when}${dollars ? `, for $${dollars.toFixed(3)}` : ""}.`;
}
