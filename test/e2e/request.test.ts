import { describe, expect, test } from "vitest";
import { ASK, DONE, ERROR, openStage, settings, TARGET } from "./stage.ts";

describe("what starts a run", () => {
  test("bots, edits, plain issues and other talk cost not even a request", async () => {
    const { say, source, github } = await openStage();
    const issue = source.openIssue({ title: "A question", author: "maintainer" });
    expect(await say(ASK, { bot: true })).toEqual([]);
    expect(await say(ASK, { action: "edited" })).toEqual([]);
    expect(await say(ASK, { pull: issue.number })).toEqual([]);
    expect(await say("Looks good to me.")).toEqual([]);
    expect(github.requests).toEqual([]);
  });

  test("a bad signature is refused", async () => {
    const { source, github, server } = await openStage();
    const event = source.comment(42, { author: "maintainer", body: ASK });
    expect(await github.deliver(server.webhookUrl, event, { secret: "another" })).toBe(400);
    await server.idle();
    expect(github.requests).toEqual([]);
  });

  test("a failure before the first reply is retried, and a redelivery does nothing", async () => {
    const { source, github, server, messages } = await openStage();
    const event = source.comment(42, { author: "maintainer", body: ASK });
    const deliver = () => github.deliver(server.webhookUrl, event).then(() => server.idle());
    github.fail({ route: "GET /repos/{owner}/{repo}", status: 422 });
    await deliver();

    const calls = messages.calls.length;
    await deliver();
    expect(source.comments(42)).toHaveLength(3);
    expect(messages.calls).toHaveLength(calls);
  });

  test("a custom phrase replaces the default", async () => {
    const { ask } = await openStage({ source: settings("trigger_phrase: /docs") });
    expect(await ask()).not.toContain(DONE);
    expect(await ask(`/docs ${TARGET}`)).toContain(DONE);
  });

  test("a bare mention gets help, and too many branches get the limit", async () => {
    const { ask, messages } = await openStage();
    expect(await ask("@docNerd")).toContain("`@docNerd, doc for <branch>`");
    const branches = Array.from({ length: 11 }, (_, index) => `v${index}`).join(", ");
    expect(await ask(`@docNerd, doc for ${branches}`)).toContain("the limit is 10");
    expect(messages.calls).toEqual([]);
  });

  test("without write access, there is one refusal and no model call", async () => {
    const { say, messages, docs } = await openStage();
    for (const author of ["reader", "stranger"]) {
      const replies = await say(ASK, { author });
      expect(replies.map(({ body }) => body)).toEqual([expect.stringContaining("write access")]);
    }
    expect([messages.calls, docs.pulls]).toEqual([[], []]);
  });
});

describe("settings and rules", () => {
  test("come from the default branch, never the pull request", async () => {
    const { ask, source, docs, messages } = await openStage({
      source: {
        files: { ".github/docnerd.yml": "branch_prefix: ours", "rules/style.yml": "voice: trusted-voice" },
      },
    });
    source.commit("backup-flags", {
      files: { ".github/docnerd.yml": "branch_prefix: theirs", "rules/style.yml": "voice: planted-voice" },
    });
    await ask();
    expect(docs.pulls[0]?.head.branch).toBe("ours/42-core-v7.1");
    expect(JSON.stringify(messages.calls)).toContain("trusted-voice");
  });

  test("an error names the file, line and key, and only to those who ask", async () => {
    const { ask, messages } = await openStage({
      source: settings("branch_prefix: bot\nallow_new_files: perhaps\n"),
    });
    expect(await ask("@someone, have a look")).toBe("");
    const reply = await ask();
    expect(reply).toContain(ERROR);
    expect(reply).toMatch(/\.github\/docnerd\.yml.*2.*allow_new_files.*true/);
    expect(messages.calls).toEqual([]);
  });

  test("an unknown key and a repository's own API key only warn", async () => {
    const { ask } = await openStage({
      source: settings("branch_prefx: bot\nllm:\n  api_key: key-of-the-repository\n"),
    });
    const reply = await ask();
    expect(reply).toContain(DONE);
    expect(reply).toMatch(/branch_prefx.*branch_prefix/);
    expect(reply).toContain("llm.api_key");
    expect(reply).not.toContain("key-of-the-repository");
  });
});
