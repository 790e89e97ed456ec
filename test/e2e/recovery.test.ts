import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { receive } from "../../src/app/intake.ts";
import { recoverDeliveries } from "../../src/app/recovery.ts";
import { openDocs } from "../github/sandbox.ts";
import { ASK, DONE, openStage } from "./stage.ts";

const LIST = "/app/hook/deliveries";
const ATTEMPTS = `${LIST}/{delivery_id}/attempts`;
const MINUTE = 60_000;

/** A GitHub, and a receiver that answers with whatever `receiver.status` is. */
async function openHook() {
  vi.useFakeTimers({ toFake: ["Date"] });
  const receiver = { status: 500 };
  const server = createServer((request, response) => {
    request.resume().on("end", () => response.writeHead(receiver.status).end());
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    vi.useRealTimers();
    server.close().closeAllConnections();
  });
  const url = `http://127.0.0.1:${server.address().port}`;
  const { sandbox, newProbot, asked } = await openDocs({}, { alsoAllow: url });
  const log = { info: vi.fn(), warn: vi.fn() };
  const first = newProbot();
  const heard = receive({ on: () => undefined }, {}, { records: {} }, log);

  const send = (deliveryId, name = "issue_comment", payload = { action: "created" }) =>
    sandbox.deliver(url, { name, payload }, { deliveryId });
  /** Returns the events that GitHub was asked for, once it has tried them. */
  async function pass(probot = first) {
    const before = sandbox.deliveries.length;
    asked();
    await recoverDeliveries(() => probot.auth(), { heard, log, retryDelayMs: 1 });
    const accepted = sandbox.requests.filter(({ status }) => status === 202);
    await vi.waitUntil(() => sandbox.deliveries.length === before + accepted.length, { timeout: 20_000 });
    return accepted.map(({ path }) => sandbox.deliveries.find(({ id }) => path.includes(`/${id}/`)).guid);
  }
  // Polling moves the fake clock a little, so time is kept apart from it.
  let now = Date.now();
  const later = (ms) => vi.setSystemTime((now += ms));
  return { sandbox, receiver, send, pass, later, asked, newProbot, log };
}

test("asks, oldest first, for the events that we act on and that never arrived", async () => {
  const { receiver, send, pass } = await openHook();
  await send("comment");
  await send("push", "push", {});
  await send("started", "check_run");
  await send("install", "installation");
  await send("repositories", "installation_repositories", { action: "added" });
  await send("mended");
  receiver.status = 200;
  await send("mended");
  await send("fine");
  receiver.status = 500;
  await send("fine");
  receiver.status = 200;
  expect(await pass()).toEqual(["comment", "push", "install", "repositories"]);
  expect(await pass()).toEqual([]);
});

test("reads every page once, and after that only what is new", async () => {
  const { receiver, send, pass, later, asked } = await openHook();
  await send("old");
  receiver.status = 200;
  for (let n = 0; n < 210; n++) await send(`fine ${n}`);
  later(60 * MINUTE);
  await send("recent");
  receiver.status = 500;
  expect(await pass()).toEqual(["old"]);
  expect(asked()).toEqual([LIST, LIST, LIST, ATTEMPTS]);
  receiver.status = 200;
  expect(await pass()).toEqual(["old"]);
  expect(asked()).toEqual([LIST, ATTEMPTS]);
  expect(await pass()).toEqual([]);
});

test("waits ever longer, then gives up, and a restart does not begin again", async () => {
  const { send, pass, later, newProbot, log } = await openHook();
  await send("poison");
  later(MINUTE);
  const askedAt = [];
  for (let round = 0; round < 10; round++, later(MINUTE)) if ((await pass()).length > 0) askedAt.push(round);
  expect(askedAt).toEqual([0, 1, 2, 4, 8]);

  let tries = askedAt.length;
  for (let round = 4; round < 14; round++) {
    later(MINUTE * 2 ** round);
    tries += (await pass()).length;
  }
  expect(tries).toBe(12);
  expect(log.warn).toHaveBeenCalledExactlyOnceWith(
    { delivery: "poison" },
    expect.stringContaining("Gave up"),
  );
  expect(await pass(newProbot())).toEqual([]);
});

test("neither a failed pass nor a refused redelivery loses the other events", async () => {
  const { sandbox, send, pass } = await openHook();
  await send("first");
  await send("second");
  sandbox.fail({ route: LIST, status: 503, times: 4 });
  await expect(pass()).rejects.toThrow("GitHub is failing");
  sandbox.fail({ route: ATTEMPTS, status: 422 });
  expect(await pass()).toEqual(["second"]);
});

test("the server finds and answers a request whose delivery failed", async () => {
  const { github, server, source } = await openStage({ env: { DOCNERD_RECOVERY_SECONDS: "0.1" } });
  const event = source.comment(42, { author: "maintainer", body: ASK });
  const guarded = fetch;
  vi.stubGlobal("fetch", (url, init) =>
    url === server.webhookUrl ? Promise.reject(new Error("ECONNREFUSED")) : guarded(url, init),
  );
  const delivering = github.deliver(server.webhookUrl, event);
  vi.unstubAllGlobals();
  expect(await delivering).toBe(502);
  await vi.waitUntil(() => github.deliveries.some(({ status }) => status === 200), { timeout: 30_000 });
  await server.idle();
  expect(source.comments(42).filter(({ body }) => body.includes(DONE))).toHaveLength(1);
});
