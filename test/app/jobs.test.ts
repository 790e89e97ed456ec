import { pino } from "pino";
import { Probot } from "probot";
import { expect, test } from "vitest";
import { receive } from "../../src/app/intake.ts";
import { readServerOptions } from "../../src/app/options.ts";
import { createWorker } from "../../src/app/worker.ts";
import { PlainOctokit } from "../../src/github/probot-octokit.ts";
import { requestIn } from "../../src/jobs/comment/event.ts";
import { readOperator } from "../../src/jobs/operator.ts";
import { workLane } from "../../src/jobs/task.ts";
import { openBackend } from "../../src/queue/open.ts";
import { ASK, ERROR, openStage } from "../e2e/stage.ts";
import { scratch } from "../support/cli.ts";

const log = pino({ level: "silent" });

async function open() {
  const stage = await openStage();
  const { APP_ID: appId, PRIVATE_KEY: privateKey, WEBHOOK_SECRET: secret } = stage.github.appEnv;
  const probot = await new Probot({
    appId,
    privateKey,
    secret,
    baseUrl: stage.github.url,
    Octokit: PlainOctokit,
    log,
  }).ready();
  const backend = await openBackend({ dataDir: scratch(), log });
  const event = stage.source.comment(42, { author: "maintainer", body: ASK });
  async function attempt(number) {
    const worker = createWorker({
      ...backend,
      probot,
      operator: readOperator(stage.env),
      options: readServerOptions(stage.env),
    });
    const task = requestIn(event.payload);
    const job = {
      id: "job",
      installation: event.payload.installation.id,
      lane: workLane("acme/larder", 42),
      repository: "acme/larder",
      task,
      attempt: number,
      isResumed: number > 1,
    };
    return worker(job, new AbortController().signal);
  }
  return { ...stage, ...backend, probot, event, attempt };
}

test("an event that cannot be stored is refused, so that GitHub records a failed delivery", async () => {
  const { probot, queue, store, close, event } = await open();
  receive(probot, queue, store, probot.log);
  await close();
  await expect(probot.receive({ id: "1", name: "issue_comment", payload: event.payload })).rejects.toThrow(
    "could not be stored",
  );
});

test("a job that keeps crashing ends with one reply and no more work", async () => {
  const { attempt, source, messages } = await open();
  expect(await attempt(7)).toEqual({ kind: "finished", outcome: "failed" });
  await attempt(8);
  expect(source.comments(42).map(({ body }) => body)).toEqual([
    ASK,
    expect.stringMatching(`${ERROR}[^]*6 times`),
  ]);
  expect(messages.calls).toEqual([]);
});

test("a spent rate limit puts the job off until it resets, and uses up no attempt", async () => {
  const { attempt, github } = await open();
  const reset = Math.floor(Date.now() / 1000) + 3000;
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(reset) };
  github.fail({
    route: "GET /repos/{owner}/{repo}/git/ref/{ref}",
    status: 403,
    headers,
    message: "API rate limit exceeded",
  });
  const ending = await attempt(1);
  expect(ending).toMatchObject({ kind: "retry", isFree: true });
  expect(ending.at.getTime()).toBeGreaterThanOrEqual(reset * 1000);
});
