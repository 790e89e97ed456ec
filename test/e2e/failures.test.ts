import { expect, onTestFinished, test, vi } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { writerReply } from "../../sandbox/script.ts";
import { CLI_PAGE, DONE, ERROR, openStage, settings, TARGET } from "./stage.ts";

function captureLog() {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
  });
  const text = () => write.mock.calls.map(([line]) => String(line)).join("");
  const entries = (): unknown[] => (text().match(/^\{.*/gm) ?? []).map((line): unknown => JSON.parse(line));
  return { env: { LOG_LEVEL: "info", LOG_FORMAT: "json" }, text, entries };
}

test.each([
  ["core/v7.2", {}, /^I couldn't find that branch.*`core\/v7\.1`/],
  ["gh-pages", {}, /no MkDocs site on that branch/],
  [TARGET, { installed: false }, /The App is not installed on the docs repository/],
])("%s with %j is refused before any work", async (branch, docs, reply) => {
  const { say, messages } = await openStage({ docs });
  const replies = await say(`@docNerd, doc for ${branch}`);
  expect(replies.map(({ body }) => body)).toEqual([expect.stringMatching(reply)]);
  expect(messages.calls).toEqual([]);
});

test("an outage is not mistaken for a missing branch", async () => {
  const { ask, github } = await openStage();
  github.fail({ route: "GET /repos/{owner}/{repo}/git/ref/{ref}", status: 503, times: 99 });
  const reply = await ask();
  expect(reply).toContain(ERROR);
  expect(reply).toContain("GitHub is failing");
});

test("a missing permission is named", async () => {
  const { ask, github } = await openStage();
  github.setPermissions("acme", { metadata: "read", contents: "read", pull_requests: "write" });
  expect(await ask()).toContain("Contents: write");
});

test("one branch's trouble does not stop another", async () => {
  const { ask } = await openStage();
  expect(await ask(`@docNerd, doc for core/v9, ${TARGET}`)).toMatch(/couldn't find[^]*Here is the link/);
});

test("a model failure is reported and logged with its stage, and no secret", async () => {
  const log = captureLog();
  const secrets: string[] = [];
  const { ask, github, messages, docs } = await openStage({
    env: log.env,
    script: {
      triage() {
        throw new Error(`The gateway saw ${secrets.join(" and ")}`);
      },
      write() {
        throw new Error(`The gateway saw ${secrets.join(" and ")}`);
      },
    },
  });
  secrets.push(messages.env.ANTHROPIC_API_KEY, github.appEnv.WEBHOOK_SECRET);
  const reply = await ask();
  expect(reply).toContain(ERROR);
  expect(reply).toContain("The gateway saw");
  expect(docs.pulls).toEqual([]);
  const place = { repository: "acme/larder", pr: 42 };
  expect(log.entries()).toContainEqual(expect.objectContaining({ ...place, stage: "narrative" }));
  expect(log.entries()).toContainEqual(expect.objectContaining({ ...place, stage: "triage", level: 50 }));
  for (const secret of secrets) expect(reply + log.text()).not.toContain(secret);
});

test("an unknown model names the key to change", async () => {
  const { ask } = await openStage({ source: settings("llm:\n  model: claude-sonnet-4-20250514") });
  expect(await ask()).toMatch(/I ran into an error[^]*claude-sonnet-4-20250514[^]*llm\.model/);
});

test("a page whose call failed is reported, and the rest are published", async () => {
  const { ask, docs } = await openStage({
    script: {
      write: (call) =>
        call.path === CLI_PAGE
          ? { text: writerReply({ why: "Cut short." }), stopReason: "refusal" }
          : story.write(call),
    },
  });
  expect(await ask()).toContain(DONE);
  expect(docs.pulls[0]?.body).toContain(`\`${CLI_PAGE}\` **failed**`);
});
