import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { startPostgres } from "../../sandbox/postgres.ts";
import { spawnApp } from "../../sandbox/process.ts";
import { stageOf, verdictReply } from "../../sandbox/script.ts";
import { serve } from "../../src/app/serve.ts";
import { ASK, DONE, ERROR, openStage, WORK } from "./stage.ts";

const REF = "GET /repos/{owner}/{repo}/git/ref/{ref}";
const never = () => new Promise<string>(() => undefined);
const patiently = { timeout: 40_000 };

const postgres = await startPostgres();
afterAll(() => postgres?.stop());

describe.each(["SQLite", "PostgreSQL"])("on %s", (kind) => {
  // The store's own suite fails in CI when PostgreSQL is missing.
  const it = test.skipIf(kind === "PostgreSQL" && !postgres);

  async function open({ env = {}, ...options } = {}) {
    const DATABASE_URL = kind === "PostgreSQL" ? await postgres.createDatabase() : undefined;
    const stage = await openStage({ ...options, env: { DATABASE_URL, ...env } });
    const send = (url = stage.server.webhookUrl) =>
      stage.github.deliver(url, stage.source.comment(42, { author: "maintainer", body: ASK }));
    const replies = () =>
      stage.source
        .comments(42)
        .filter(({ author }) => author !== "maintainer")
        .map(({ body }) => body);
    const callsTo = (name) => stage.messages.calls.filter((call) => stageOf(call) === name);
    async function another(more = {}) {
      const server = await serve({ ...stage.env, DOCNERD_WORKERS: "4", ...more });
      onTestFinished(() => server.stop());
      return server;
    }
    return { ...stage, send, replies, callsTo, another };
  }

  it("stores a request and answers with no call to anyone, for a worker to find later", async () => {
    const { send, github, messages, replies, server, another } = await open({
      env: { DOCNERD_WORKERS: "0" },
    });
    expect(await send()).toBe(200);
    expect([github.requests, messages.calls]).toEqual([[], []]);
    await server.stop();
    await (await another()).idle();
    expect(replies().at(-1)).toContain(DONE);
  });

  it("hands a run back on SIGTERM, and the next process pays for no reply twice", async () => {
    const script = { review: ({ count }) => (count === 0 ? never() : verdictReply()) };
    const { send, env, callsTo, replies, docs, another } = await open({
      script,
      env: { DOCNERD_WORKERS: "0" },
    });
    const child = await spawnApp({ ...env, DOCNERD_WORKERS: "1" });
    onTestFinished(() => child.kill("SIGKILL"));
    await send(child.webhookUrl);
    await expect.poll(() => callsTo("review"), patiently).toHaveLength(1);
    await child.kill("SIGTERM");

    await (await another()).idle();
    expect(["narrative", "triage", "write", "adequacy"].map((name) => callsTo(name).length)).toEqual([
      1, 1, 3, 1,
    ]);
    expect(replies()).toEqual([expect.stringContaining("Finished"), expect.stringContaining(DONE)]);
    expect(docs.pulls).toHaveLength(1);
  });

  it("runs two requests on one PR one after the other, into one docs PR", async () => {
    const { send, server, replies, docs } = await open();
    await Promise.all([send(), send()]);
    await server.idle();
    expect(replies().map((body) => body.includes(DONE))).toEqual([false, true, false, true]);
    expect(docs.pulls).toHaveLength(1);
  });

  it("stops an uninstalled account's work, and forgets what it had read", async () => {
    const script = { review: ({ count }) => (count === 0 ? never() : verdictReply()) };
    const { send, server, github, callsTo, docs, source, ask } = await open({ script });
    const bulkReads = () => github.requests.filter(({ path }) => path.includes("graphql")).length;
    await send();
    await expect.poll(() => callsTo("review"), patiently).toHaveLength(1);
    const cold = bulkReads();
    await github.deliver(server.webhookUrl, github.uninstall("acme"));
    await server.idle();
    expect(docs.branches()).not.toContain(WORK);

    github.install([source, docs]);
    expect(await ask()).toContain(DONE);
    expect(bulkReads()).toBe(2 * cold);
  });
});

test("a new installation's docs are read ahead of the first request, with no model call", async () => {
  const bulkReadsOfRun = async (isAnnounced) => {
    const { github, server, source, docs, messages, ask } = await openStage({
      source: { installed: false },
      docs: { installed: false },
    });
    const event = github.install([source, docs]);
    if (isAnnounced) await github.deliver(server.webhookUrl, event).then(() => server.idle());
    expect(messages.calls).toEqual([]);
    const from = github.requests.length;
    expect(await ask()).toContain(DONE);
    return github.requests.slice(from).filter(({ path }) => path.includes("graphql")).length;
  };
  expect(await bulkReadsOfRun(true)).toBeLessThan(await bulkReadsOfRun(false));
});

test("an outage that outlasts the client's retries is waited out, with no error shown", async () => {
  const { say, github } = await openStage();
  github.fail({ route: REF, status: 503, times: 9 });
  const replies = await say(ASK);
  expect(replies.map(({ body }) => body)).toEqual([
    expect.stringContaining("working"),
    expect.stringContaining(DONE),
  ]);
});

test("an attempt that fails after opening the PR leaves one commit, one PR and one result", async () => {
  const { say, github, docs, messages } = await openStage({
    script: {
      review() {
        github.fail({
          route: "POST /repos/{owner}/{repo}/issues/{issue_number}/comments",
          status: 502,
          times: 4,
        });
        return verdictReply();
      },
    },
  });
  const replies = await say(ASK);
  expect(replies.map(({ body }) => body)).toEqual([
    expect.stringContaining("Finished"),
    expect.stringContaining("It edits 3 pages"),
  ]);
  expect(docs.log(WORK)).toHaveLength(docs.log("core/v7.1").length + 1);
  expect(docs.pulls).toHaveLength(1);
  expect(messages.calls.filter((call) => stageOf(call) === "narrative")).toHaveLength(1);
});

test("a run past its deadline has its call cancelled, and says so", async () => {
  const { ask, messages } = await openStage({
    script: { narrative: never },
    env: { DOCNERD_DEADLINE_SECONDS: "3" },
  });
  expect(await ask()).toMatch(new RegExp(`${ERROR}[^]*deadline of 3 seconds`));
  expect(messages.calls.length).toBeLessThanOrEqual(1);
});

test("the limit on model calls holds across runs", async () => {
  let [running, most] = [0, 0];
  const counted = (answer) => async (call) => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 100));
    running--;
    return answer(call);
  };
  const script = { narrative: counted(story.narrative), write: counted(story.write) };
  const { github, server, source, docs } = await openStage({
    script,
    env: { DOCNERD_MODEL_CONCURRENCY: "2" },
  });
  const pulls = [43, 44, 45].map((number) => {
    source.setBranch(`copy-${number}`, source.head("backup-flags"));
    return source.openPull({ number, head: `copy-${number}`, title: "Rename", author: "maintainer" });
  });
  for (const { number } of pulls)
    await github.deliver(server.webhookUrl, source.comment(number, { author: "maintainer", body: ASK }));
  await server.idle();
  expect([most, docs.pulls.length]).toEqual([2, 3]);
});

test("health and metrics are served, and count a run", async () => {
  const { ask, server } = await openStage({ env: { DOCNERD_ADMIN_TOKEN: "a-long-admin-token" } });
  await ask();
  expect((await fetch(`${server.url}/health`)).status).toBe(200);
  const metrics = await (
    await fetch(`${server.url}/metrics`, { headers: { authorization: "Bearer a-long-admin-token" } })
  ).text();
  expect(metrics).toMatch(/outcome="answered"\} 1\n/);
  expect(metrics).toMatch(/stage="narrative"\} [\d.]+\n/);
  expect(metrics).toMatch(/dollars\w* 0\.0*[1-9]/);
});
