import { randomUUID } from "node:crypto";
import { story } from "../../sandbox/demo/story.ts";
import { APP } from "../../sandbox/github/state.ts";
import type { WebhookEvent } from "../../sandbox/github/webhooks.ts";
import { type ScriptCall, stageOf, verdictReply, writerReply } from "../../sandbox/script.ts";
import type { SayOptions } from "../../sandbox/stage.ts";
import { CLI_PAGE, openStage, TARGET, WORK } from "./stage.ts";

export const GUIDE = "docs/guides/large-backups.md";
export const TROUBLE = "docs/guides/troubleshooting.md";
export const START = "docs/getting-started.md";
export const REVISE = "@docNerd revise add a tip";
export const TIP = "Start with a small folder.";
export const WORKING = "yes, working on it";

const COMMENT = "POST /repos/{owner}/{repo}/issues/{issue_number}/comments";

/** Adds the tip under the title of a page that is revised or was missed, however often it is there already. */
export function obliging(call: ScriptCall): string {
  const [, title = ""] = /<page [^]*?^(# .*)$/m.exec(call.request.turns[0]?.text ?? "") ?? [];
  return /Make the revision|this page was missed/.test(call.prompt)
    ? writerReply({ why: "A tip was wanted.", edits: [{ find: title, replace: `${title}\n\n${TIP}` }] })
    : story.write(call);
}

/** A stage for exchanges of several comments, on the source pull request and on its docs PR. */
export async function openTalk({ script, ...options }: NonNullable<Parameters<typeof openStage>[0]> = {}) {
  let atReview: (() => unknown) | undefined;
  async function review() {
    const act = atReview;
    atReview = undefined;
    await act?.();
    return verdictReply();
  }
  const stage = await openStage({ ...options, script: { write: obliging, review, ...script } });
  const { github, server, source, docs, messages } = stage;
  const deliver = (event: WebhookEvent, deliveryId?: string) =>
    github.deliver(server.webhookUrl, event, { deliveryId });

  return {
    ...stage,
    deliver,
    /** Writes a comment, and keeps its event back. */
    write: (body: string, author = "maintainer") => source.comment(42, { author, body }),
    onDocs: (body: string, how?: SayOptions) =>
      stage.ask(body, { repo: docs, pull: docs.pulls[0]?.number, ...how }),
    /** All of docNerd's comments there, oldest first. */
    replies: (repo = source, pull = 42) =>
      repo.comments(pull).flatMap(({ author, body }) => (author === APP.login ? body : [])),
    promptsOf: (name: string) =>
      messages.calls.filter((call) => stageOf(call) === name).map((call) => JSON.stringify(call)),
    edited: (target = TARGET, work = WORK) => docs.diff(target, work).match(/(?<=^\+\+\+ b\/).*\.md$/gm),
    tipsIn: (path = CLI_PAGE) => (docs.read(WORK, path) ?? "").split(TIP).length - 1,
    commits: () => docs.log(WORK).length - docs.log(TARGET).length,
    /** Twice under one delivery id, and once more under another when the work has ended. */
    async sendThrice(event: WebhookEvent) {
      const id = randomUUID();
      await Promise.all([deliver(event, id), deliver(event, id)]);
      await server.idle();
      await stage.send(event);
    },
    /** Delivers a request, and returns when its run is at the review. It stays there until it is let go. */
    startHeld: (event: WebhookEvent) =>
      new Promise<() => void>((held, failed) => {
        atReview = () => new Promise<void>((letGo) => held(letGo));
        deliver(event).catch(failed);
      }),
    /** The next run makes its commit, and its attempt then fails for want of a way to answer. */
    interruptNextRun(route = COMMENT) {
      atReview = () => github.fail({ route, status: 502, times: 4 });
    },
  };
}
