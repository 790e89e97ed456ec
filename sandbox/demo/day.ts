import { setTimeout } from "node:timers/promises";
import type { SandboxRepo } from "../github/repo.ts";
import { narrativeReply, type Script, triageReply, writerReply } from "../script.ts";
import { MAINTAINER } from "../seed.ts";
import type { Stage } from "../stage.ts";
import { REQUEST, story } from "./story.ts";

const CLI_PAGE = "docs/reference/cli.md";
/** Long enough to find the run and cancel it. */
const SLOW_MS = 5 * 60_000;

/** Each is a new flag of `larder restore`. The model fails once on `verify`, and is slow once on `resume`. */
const FLAGS = {
  only: "restore only the files that match",
  verify: "check each file after copying it",
  resume: "go on where the last restore stopped",
};
type Flag = keyof typeof FLAGS;

/** The story's model, which also knows the pull requests of `playDay`. */
export function dayScript(): Partial<Script> {
  const troubles = new Set<Flag | undefined>(["verify", "resume"]);
  return {
    ...story,
    narrative({ prompt }) {
      if (prompt.includes("Tidy the imports")) return narrativeReply([]);
      const flag = flagIn(prompt);
      if (!flag) return story.narrative();
      const sources = [{ file: "src/cli.ts", firstLine: 20 }];
      return narrativeReply([
        { summary: `Add --${flag} to \`larder restore\`, to ${FLAGS[flag]}.`, sources },
      ]);
    },
    triage: ({ prompt }) => (flagIn(prompt) ? triageReply([{ path: CLI_PAGE }]) : story.triage()),
    async write(call) {
      const flag = flagIn(call.prompt);
      if (!flag) return story.write(call);
      if (troubles.delete(flag)) {
        if (flag === "verify") return { status: 400 };
        await setTimeout(SLOW_MS, undefined, { ref: false });
      }
      const find = "| `--overwrite` |";
      const edits = [{ find, replace: `| \`--${flag}\` | Off | Use it to ${FLAGS[flag]}. |\n${find}` }];
      return writerReply({ why: "The flags table lacked it.", documents: [1], edits });
    },
  };
}

function flagIn(prompt: string): Flag | undefined {
  return (["only", "verify", "resume"] as const).find((flag) => prompt.includes(`Add --${flag}`));
}

/** Follows the demo's first request with others that end in every way. The last is left running. */
export async function playDay(stage: Stage): Promise<void> {
  const { source, docs, github, server, say } = stage;
  await say("@docNerd preview for core/v7.0");
  await say("@docNerd, doc for core/v7.0");
  await say(REQUEST, {
    pull: openPull(source, "Tidy the imports", "import { restore }", "import {restore}"),
  });
  await say(REQUEST, { pull: addFlag(source, "only") });
  await say(REQUEST, { pull: addFlag(source, "verify") });
  const slow = addFlag(source, "resume");
  await endDocsPulls(docs, stage.send);
  await github.deliver(server.webhookUrl, source.comment(slow, { author: MAINTAINER, body: REQUEST }));
}

/** One is merged as it is, one after a person's edit, and one is closed. */
async function endDocsPulls(docs: SandboxRepo, send: Stage["send"]): Promise<void> {
  const [untouched, changed, closed] = docs.pulls;
  if (!untouched || !changed || !closed) throw new Error("The demo's requests did not open three docs PRs.");
  const page = docs.read(changed.head.branch, CLI_PAGE) ?? "";
  docs.pushToPull(changed.number, {
    files: { [CLI_PAGE]: page.replace("Print only", "Show only") },
    author: MAINTAINER,
  });
  docs.closePull(closed.number);
  docs.merge(untouched.number);
  docs.merge(changed.number);
  await send(...docs.pulls.map(({ number }) => docs.pullEvent(number, "closed")));
}

function addFlag(source: SandboxRepo, flag: Flag): number {
  const action = "  .action(restore)";
  const option = `  .option("--${flag}", "${FLAGS[flag]}")`;
  return openPull(source, `Add --${flag} to larder restore`, action, `${option}\n${action}`);
}

function openPull(source: SandboxRepo, title: string, find: string, replace: string): number {
  const head = title.toLowerCase().replace(/\W+/g, "-");
  const files = { "src/cli.ts": (source.read("main", "src/cli.ts") ?? "").replace(find, replace) };
  source.commit(head, { files, message: title, author: MAINTAINER });
  return source.openPull({ title, head, author: MAINTAINER }).number;
}
