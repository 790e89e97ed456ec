import { expect } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import type { Files, SandboxRepo } from "../../sandbox/github/repo.ts";
import { APP } from "../../sandbox/github/state.ts";
import type { WebhookEvent } from "../../sandbox/github/webhooks.ts";
import * as scripted from "../../sandbox/script.ts";
import { openSqlite } from "../../src/store/sqlite.ts";
import { CLI_PAGE, openStage, TARGET } from "./stage.ts";

type Options = NonNullable<Parameters<typeof openStage>[0]> & { readonly settings?: object };

export const saying = (text: string) => expect.stringContaining(text);

export const CACHE = "DOCNERD_CACHE.yml";
export const RESTORING = "docs/guides/restoring.md";
export const START = "docs/getting-started.md";
export const NEW_PAGE = "docs/guides/verifying.md";
export const PATCH_PULL = "PATCH /repos/{owner}/{repo}/pulls/{pull_number}";
export const COMMENTS = "/repos/{owner}/{repo}/issues/{issue_number}/comments";
/** So many failures in a row outlast the client's own retries, and end the attempt. */
export const AN_OUTAGE = { status: 502, times: 4 };

/** For `reword`: a change to a line that docNerd edits too, and that line once both are made. */
export const CLASH = [CLI_PAGE, "Files to copy", "How many files to copy"] as const;
export const REDONE = "| `--jobs <n>` | `4` | How many files to copy at once. |";

/** The page that documents each flag which `addFlag` can add. */
const PAGE_OF = { force: RESTORING, resume: RESTORING, init: START, verify: NEW_PAGE };
const REVISION = /Add the line "([^"]+)" to ([\w/-]+\.md)/;

/** Documents the fixture's pull request and those of `addFlag`, on whatever the pages hold by then. */
export const model: Omit<scripted.Script, "review" | "describe"> = {
  narrative({ prompt }) {
    if (prompt.includes("Tidy")) return scripted.narrativeReply([]);
    const flag = /Add --(\w+)/.exec(prompt)?.[1];
    if (!flag) return story.narrative();
    const sources = [{ file: `src/${flag}.ts`, firstLine: 1 }];
    return scripted.narrativeReply([{ summary: `\`--${flag}\` is new.`, sources }]);
  },
  triage({ prompt }) {
    const path = PAGE_OF[flagIn(prompt)];
    return path ? scripted.triageReply(path === NEW_PAGE ? [] : [{ path }]) : story.triage();
  },
  adequacy({ prompt }) {
    const newPage = { title: "Verifying", after: RESTORING };
    const gap = { path: NEW_PAGE, changes: [1], instruction: "Explain it.", newPage };
    return scripted.adequacyReply({ gaps: flagIn(prompt) === "verify" ? [gap] : [] });
  },
  write(call) {
    const flag = flagIn(call.prompt);
    const page = /<page [^]*<\/page>/.exec(call.prompt)?.[0] ?? "";
    const [, words, path] = REVISION.exec(call.prompt) ?? [];
    const asked = call.path === path && words;
    const line = [flag && `Pass \`--${flag}\` to ${flag}.`, asked].filter(
      (one) => one && !page.includes(one),
    );
    if (line.length === 0)
      return flag ? scripted.writerReply({ why: "It is there.", already: [1] }) : story.write(call);
    const heading = /^# .*$/m.exec(page)?.[0];
    const text = [heading ?? "# Verifying", ...line].join("\n\n");
    const writing = heading ? { edits: [{ find: heading, replace: text }] } : { newPage: `${text}\n` };
    return scripted.writerReply({ why: "It lacked a line.", documents: [1], ...writing });
  },
};

export function outOfOrder(): never {
  throw new Error("The model is out of order.");
}

function flagIn(prompt: string) {
  return /`--(\w+)` is new\./.exec(prompt)?.[1];
}

/** A stage on which `settle` plays GitHub's part, and announces whatever anyone has done. */
export async function openFollowing({ settings = {}, script, source, ...options }: Options = {}) {
  const files = { ".github/docnerd.yml": JSON.stringify(settings), ...source?.files };
  const interruptions: (() => unknown)[] = [];
  const review = async () => {
    await interruptions.shift()?.();
    return scripted.verdictReply();
  };
  const stage = await openStage({
    ...options,
    source: { ...source, files },
    script: { ...model, review, ...script },
  });
  const heard = new Set();
  const news = (): WebhookEvent[] =>
    [stage.source, stage.docs].flatMap(eventsOf).flatMap(([key, event]) => {
      if (heard.has(key)) return [];
      heard.add(key);
      return event();
    });
  news();
  const said = (repo: SandboxRepo, pull: number) =>
    repo.comments(pull).flatMap(({ author, body }) => (author === APP.login ? body : []));

  /**
   * What people did is announced twice, first out of order. Then comes what docNerd does, until it rests.
   * Returns the number of model calls that it made.
   */
  async function settle(): Promise<number> {
    const calls = stage.messages.calls.length;
    for (let round = 0, events = news(); events.length > 0; round++, events = news()) {
      expect(round, "docNerd keeps reacting to its own writes").toBeLessThan(5);
      await stage.send(...(round === 0 ? events.toReversed() : []), ...events);
    }
    return stage.messages.calls.length - calls;
  }

  return {
    ...stage,
    settle,
    /** Nobody will hear of what has happened since the last `settle`. */
    missEvents: () => void news(),
    /** Has this happen in the middle of the next run. */
    duringRun: (act: () => unknown) => interruptions.push(act),
    notes: (pull = 1) => said(stage.docs, pull),
    replies: (pull = 42) => said(stage.source, pull),
    /** A person's commit to the docs repository. */
    commit: (branch: string, changed: Files) =>
      stage.docs.commit(branch, { files: changed, author: "maintainer" }),
    /** A person's commit that changes some words of one file. */
    reword(branch: string, path: string, from: string, to: string) {
      const text = stage.docs.read(branch, path);
      expect(text).toContain(from);
      return stage.docs.commit(branch, { files: { [path]: text.replace(from, to) }, author: "maintainer" });
    },
    pushToSource: (text = "More.\n") => stage.source.pushToPull(42, { files: { "NOTES.txt": text } }),
    /** Opens a source pull request, and returns its number. */
    addFlag(flag: keyof typeof PAGE_OF, pull: { title?: string; author?: string; base?: string } = {}) {
      const head = `${flag}-${stage.source.pulls.length}`;
      stage.source.commit(head, {
        files: { [`src/${flag}.ts`]: `program.option("--${flag}", "${head}");\n` },
      });
      return stage.source.openPull({ title: `Add --${flag}`, author: "maintainer", head, ...pull }).number;
    },
    /** By the docs PR's number. */
    async endings() {
      const database = await openSqlite(stage.env.DOCNERD_DATA_DIR);
      const rows = await database.db.selectFrom("endings").selectAll().execute();
      await database.close();
      return Object.fromEntries(rows.map(({ docs_pull, ending }) => [docs_pull, ending]));
    },
  };
}

/** With the fixture's docs PR open, as number 1. */
export async function openAsked(options?: Options) {
  const stage = await openFollowing(options);
  await stage.ask(`@docNerd, doc for ${TARGET}`);
  stage.missEvents();
  return { ...stage, docsPull: stage.docs.pulls[0] };
}

/** Every state that GitHub would have announced, each under a key that changes with it. */
function eventsOf(repo: SandboxRepo): [key: unknown, event: () => WebhookEvent][] {
  const pushes = repo
    .branches()
    .map((branch) => [`${repo.fullName} ${branch} ${repo.head(branch)}`, () => repo.pushEvent(branch)]);
  const pulls = repo.pulls.flatMap((pull) => [
    [pull, () => repo.pullEvent(pull.number, "opened")],
    ...Object.entries(pull.latest).map(([action, deed]) => [deed, () => repo.pullEvent(pull.number, action)]),
    ...repo
      .comments(pull.number)
      .filter(({ author }) => author === APP.login)
      .map((comment) => [comment, () => echo(repo, pull.number, comment.body)]),
  ]);
  return [...pushes, ...pulls];
}

/** The event for a comment of the App's. The sandbox makes one only for a new comment, which is not kept. */
function echo(repo: SandboxRepo, pull: number, body: string): WebhookEvent {
  const event = repo.comment(pull, { author: APP.login, body, action: "deleted" });
  return { ...event, payload: { ...event.payload, action: "created" } };
}
