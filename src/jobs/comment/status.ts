import { repoKey } from "../../github/github.ts";
import { paragraphs } from "../../pipeline/prompt-text.ts";
import type { RunOutcome, RunSummary, Track } from "../../store/records.ts";
import { code, count, list } from "../report/markdown.ts";
import type { Reply } from "../respond.ts";
import type { AppServices } from "../services.ts";
import { pendingRuns } from "./pending.ts";
import type { Exchange } from "./scene.ts";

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

/** One line for each docs branch: its docs PR, and its latest run. */
export async function status(exchange: Exchange, { tracking }: AppServices): Promise<Reply> {
  const { source, pull } = exchange;
  const [tracks, runs, pending, { head }] = await Promise.all([
    tracking.records.tracks.ofSource(repoKey(source), pull),
    tracking.records.runs.ofPull(repoKey(source), pull),
    pendingRuns(exchange, tracking),
    source.pulls.get(pull),
  ]);
  const branches = new Set([...tracks, ...runs.toReversed()].map(({ branch }) => branch));
  const rows = [...branches].map((branch) => {
    const track = tracks.findLast((one) => one.branch === branch);
    const isBehind = track?.covers.some((covered) => covered.pull === pull && covered.commit !== head.commit);
    const run = runs.find((one) => one.branch === branch);
    return `${code(branch)}: ${[trackText(track, isBehind), run && runText(run)].filter(Boolean).join(" ")}`;
  });
  const waiting = pending.filter(({ isRunning }) => !isRunning).length;
  if (rows.length + pending.length === 0)
    return { text: "Nobody has asked me for the docs of this pull request." };
  return {
    text: paragraphs(
      rows.length > 0 ? list(rows, Infinity) : pending.length > waiting && "A run is starting.",
      waiting > 0 && `${count(waiting, "request")} ${waiting === 1 ? "is" : "are"} waiting.`,
    ),
  };
}

function trackText(track: Track | undefined, isBehind = false): string {
  if (!track?.docsPull || track.state === "unopened") return "There is no docs PR.";
  const behind = isBehind && track.state === "open" ? ", and does not describe the latest commits" : "";
  return `${track.docsPull.url} ${STATES[track.state]}${behind}.`;
}

function runText({ outcome, stages, dollars, endedAt }: RunSummary): string {
  if (outcome === "running") {
    const stage = stages.at(-1)?.name;
    return stage === undefined
      ? "A run is waiting for its turn."
      : `A run is under way, at its ${stage} stage.`;
  }
  const when =
    endedAt === undefined
      ? ""
      : ` on ${new Date(endedAt).toISOString().slice(0, 16).replace("T", " at ")} UTC`;
  return `The last run ${ENDED[outcome]}${when}${dollars ? `, for $${dollars.toFixed(3)}` : ""}.`;
}
