import nock from "nock";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { z } from "zod";
import { MODELS } from "../../sandbox/messages/models.ts";
import { startMessages } from "../../sandbox/messages/server.ts";
import { backoffMs, retryAfterMs } from "../../src/backoff.ts";
import { createClaude } from "../../src/model/claude.ts";

const REQUEST = {
  model: "claude-sonnet-5-5",
  system: ["You write docs."],
  turns: [{ role: "user", text: "Hello" }],
  maxTokens: 1000,
  effort: "low",
  retry: { maxRetries: 2, baseDelayMs: 1 },
};
const schema = z.object({ pages: z.array(z.string().max(99)).max(5) });

/** Gives the replies in order, and repeats the last. */
async function claudeReplying(replies, { client, ...options } = {}) {
  const respond = () => (replies.length > 1 ? replies.shift() : replies[0]);
  const sandbox = await startMessages({ respond, ...options });
  onTestFinished(() => sandbox.close());
  const claude = createClaude({ apiKey: sandbox.env.ANTHROPIC_API_KEY, baseUrl: sandbox.url, ...client });
  return { calls: sandbox.calls, ask: (request) => claude.ask({ ...REQUEST, ...request }) };
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  nock.cleanAll();
});

describe("a reply", () => {
  it("holds the text without the thinking, and the usage", async () => {
    const text = "Héllo 🌍\n".repeat(100);
    const { ask, calls } = await claudeReplying([text]);
    const onStart = vi.fn();
    expect(await ask({ onStart })).toEqual({ text, ending: "complete", usage: calls[0].usage });
    expect(onStart).toHaveBeenCalledOnce();
  });

  it.each([
    ["max_tokens", "cut-off"],
    ["refusal", "refused"],
    ["model_context_window_exceeded", "window-full"],
    ["pause_turn", "cut-off"],
    ["tool_use", "cut-off"],
    ["stop_sequence", "cut-off"],
    ["not_invented_yet", "cut-off"],
  ])("that stops for %s is %s", async (stopReason, ending) => {
    const { ask } = await claudeReplying([{ text: '{"pages": [', stopReason }]);
    expect(await ask({ schema })).toMatchObject({ ending });
  });

  it("reads each system block that an earlier call cached", async () => {
    const { ask } = await claudeReplying(["ok"]);
    const shared = "a".repeat(4000);
    await ask({ system: [shared, "b".repeat(400)] });
    const { usage } = await ask({ system: [shared, "c".repeat(400)] });
    expect(usage).toMatchObject({ cacheRead: 1000, cacheWrite: 100 });
  });

  it("comes despite blank blocks and half an emoji", async () => {
    const { ask, calls } = await claudeReplying(["ok"]);
    await ask({ system: ["", "🌍🌍".slice(0, 3)], turns: [{ role: "user", text: " " }] });
    expect(calls[0].system).toEqual(["🌍\uFFFD"]);
  });
});

describe("retries", () => {
  it.each([{ status: 429 }, { status: 500 }, { status: 529 }])("follow %o", async (failure) => {
    const { ask } = await claudeReplying([failure, failure, "ok"]);
    expect((await ask()).text).toBe("ok");
  });

  it.each(["error-event", "disconnect", "ends-early"])("follow %s, and count both calls", async (breaks) => {
    const { ask, calls } = await claudeReplying([{ text: "half", breaks }, "whole"]);
    expect(await ask()).toMatchObject({ text: "whole", usage: { input: 2 * calls[1].usage.input } });
  });

  it("end", async () => {
    const { ask, calls } = await claudeReplying([{ status: 529 }]);
    await expect(ask()).rejects.toMatchObject({ kind: "unavailable" });
    expect(calls).toHaveLength(3);
  });

  it("follow a connection error", async () => {
    const api = nock("http://127.0.0.1:9999").post("/v1/messages").times(3).replyWithError("reset");
    const claude = createClaude({ apiKey: "key", baseUrl: "http://127.0.0.1:9999" });
    await expect(claude.ask(REQUEST)).rejects.toMatchObject({ kind: "unavailable" });
    expect(api.isDone()).toBe(true);
  });

  it("wait for retry-after, unless aborted", async () => {
    const controller = new AbortController();
    const warn = vi.fn(() => controller.abort("deadline"));
    const limited = { status: 429, headers: { "retry-after": "90" } };
    const { ask } = await claudeReplying([limited], { client: { log: { warn } } });
    await expect(ask({ signal: controller.signal })).rejects.toBe("deadline");
    expect(warn.mock.calls[0][0].waitMs).toBeGreaterThanOrEqual(90_000);
  });

  it("back off exponentially, up to a cap", () => {
    expect(backoffMs(100, 3)).toSatisfy((ms) => ms >= 400 && ms <= 800);
    expect(backoffMs(100, 30)).toBeLessThanOrEqual(30_000);
    expect(["2", "soon", new Date(0).toUTCString()].map(retryAfterMs)).toEqual([2000, undefined, 0]);
  });
});

describe("a call fails at once", () => {
  it.each([
    ["spend-limit", { status: 429, errorCode: "enforced_spend_limit_reached" }],
    ["spend-limit", { status: 402 }],
    ["unavailable", { status: 429, headers: { "retry-after": "3600" } }],
    ["bad-key", { status: 401, message: "bad header: sandbox-anthropic-key" }],
    ["rejected", { status: 400, message: "output_config.format.schema: too complex" }],
    ["unknown-model", "ok", { model: "claude-2" }],
    ["prompt-too-long", "ok", { system: ["a".repeat(9000)] }],
  ])("as %s on %o", async (kind, reply, request = {}) => {
    const { ask, calls } = await claudeReplying([reply], { windowTokens: 2000 });
    const message = expect.not.stringContaining("sandbox-anthropic-key");
    await expect(ask(request)).rejects.toMatchObject({ kind, message });
    expect(calls).toHaveLength(1);
  });

  it("when aborted in the middle of the stream", async () => {
    const { ask, calls } = await claudeReplying(["ok"], { delayMs: 2000 });
    const controller = new AbortController();
    const onStart = () => controller.abort("deadline");
    await expect(ask({ signal: controller.signal, onStart })).rejects.toBe("deadline");
    expect(calls).toHaveLength(1);
  });
});

describe("an older model", () => {
  it("keeps structured output when only effort is refused, and is not offered it again", async () => {
    const { ask, calls } = await claudeReplying(["{}"]);
    await ask({ model: "claude-haiku-4-5", schema });
    await ask({ model: "claude-haiku-4-5", schema });
    expect(calls.map(({ status }) => status)).toEqual([400, 200, 200]);
    expect(calls[2].system).toEqual(REQUEST.system);
  });

  it("reads the schema in the prompt when format is refused", async () => {
    const models = { old: { ...MODELS["claude-haiku-4-5"], takesFormat: false } };
    const { ask, calls } = await claudeReplying(['```json\n{"pages":[]}\n```'], { models });
    expect((await ask({ model: "old", schema })).text).toBe('{"pages":[]}');
    expect(calls.at(-1).system.at(-1)).toContain('"pages"');
  });
});

it("takes neither key nor endpoint from the environment", async () => {
  const fetch = vi.fn(async () => Response.json({}, { status: 401 }));
  vi.stubGlobal("fetch", fetch);
  vi.stubEnv("ANTHROPIC_BASE_URL", "http://127.0.0.1:9999");
  vi.stubEnv("ANTHROPIC_API_KEY", "from-the-environment");
  await expect(createClaude({ apiKey: "given" }).ask(REQUEST)).rejects.toMatchObject({ kind: "bad-key" });
  await expect(createClaude({ apiKey: "" }).ask(REQUEST)).rejects.toMatchObject({ kind: "bad-key" });
  const sent = fetch.mock.calls.map(([url, { headers }]) => [url, new Headers(headers).get("authorization")]);
  expect(sent).toEqual([["https://api.anthropic.com/v1/messages", "Bearer given"]]);
});
