import Anthropic from "@anthropic-ai/sdk";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { startMessages } from "../../sandbox/messages/server.ts";

const user = (content) => ({ role: "user", content });
const cached = (text) => ({ type: "text", text, cache_control: { type: "ephemeral" } });
const shaped = (schema) => ({ output_config: { format: { type: "json_schema", schema } } });
const closed = (properties) => ({ type: "object", properties, additionalProperties: false });
const many = (count, schema) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`p${n}`, schema]));
const BASE = { model: "claude-sonnet-5-5", max_tokens: 100, messages: [user("Hi")] };
const system = [cached("a".repeat(4000))];

let sandbox, client, respond;
const send = (params, options) => client.messages.stream({ ...BASE, ...params }, options).finalMessage();
const tokensRead = async (params) => (await send(params)).usage.cache_read_input_tokens;

beforeEach(async () => {
  respond = vi.fn(() => "b".repeat(80));
  sandbox = await startMessages({ respond, windowTokens: 5000 });
  client = new Anthropic({ apiKey: sandbox.env.ANTHROPIC_API_KEY, baseURL: sandbox.url, maxRetries: 0 });
});

afterEach(async () => {
  vi.useRealTimers();
  await sandbox.close();
});

it("thinks, answers and records the call, streaming or not", async () => {
  const { content } = await send({ system: "Rules" });
  expect(content).toMatchObject([{ type: "thinking" }, { type: "text", text: "b".repeat(80) }]);
  expect((await client.messages.create(BASE)).content).toEqual(content);
  expect(sandbox.calls[0]).toMatchObject({ system: ["Rules"], inputChars: 7, outputChars: 80, status: 200 });
});

it("cuts off at max_tokens and at the end of the window", async () => {
  expect(await send({ max_tokens: 5 })).toMatchObject({
    stop_reason: "max_tokens",
    usage: { output_tokens: 5 },
  });
  expect((await send({ system: "a".repeat(19_980) })).stop_reason).toBe("model_context_window_exceeded");
});

describe("refuses", () => {
  it.each([
    [404, "model: claude-2", { model: "claude-2" }],
    [400, "temperature", { temperature: 0 }],
    [400, "top_p", { top_p: 0.5 }],
    [400, "prefill", { messages: [user("Hi"), { role: "assistant", content: "{" }] }],
    [400, "tool_choice", { tool_choice: { type: "any" } }],
    [400, "thinking", { thinking: { type: "disabled" } }],
    [400, "cache_control", { system: [..."abcde"].map(cached) }],
    [400, "non-whitespace", { messages: [user("")] }],
    [400, "max_tokens", { max_tokens: 128_001 }],
    [400, "prompt is too long", { system: "a".repeat(20_001) }],
    [400, "additionalProperties", shaped({ type: "object" })],
    [400, "maxLength", shaped(closed({ a: { type: "array", items: { type: "string", maxLength: 1 } } }))],
    [400, "minItems", shaped({ type: "array", minItems: 2 })],
    [400, "Recursive", shaped(closed({ a: { $ref: "#" } }))],
    [400, "optional", shaped(closed(many(25, { type: "string" })))],
    [400, "union", shaped(closed(many(17, { type: ["string", "null"] })))],
    [401, "API key", {}, { authorization: "Bearer wrong" }],
    [400, "anthropic-version", {}, { "anthropic-version": null }],
  ])("with %i: %s", async (status, message, params, headers = {}) => {
    const refusal = { status, apiMessage: expect.stringContaining(message) };
    await expect(send(params, { headers })).rejects.toMatchObject(refusal);
    expect(respond).not.toHaveBeenCalled();
  });
});

describe("the prompt cache", () => {
  it.each([
    ["another question", 1000, { messages: [user("Bye")] }],
    ["another effort", 1000, { output_config: { effort: "low" } }],
    ["another model", 0, { model: "claude-opus-5-5" }],
    ["an output format", 0, shaped(closed({ maximum: { type: "string" } }))],
    ["one changed character", 0, { system: [cached(`${"a".repeat(3999)}b`)] }],
    ["no breakpoint", 0, { system: "a".repeat(4000) }],
  ])("with %s gives %i tokens", async (_, tokens, params) => {
    expect((await send({ system })).usage).toMatchObject({
      input_tokens: 1,
      cache_creation_input_tokens: 1000,
    });
    expect(await tokensRead({ system, ...params })).toBe(tokens);
  });

  it("skips a short prefix", async () => {
    expect((await send({ system: [cached("short")] })).usage.cache_creation_input_tokens).toBe(0);
  });

  it("is missed by simultaneous requests", async () => {
    respond.mockImplementation(() => vi.waitUntil(() => sandbox.calls.length === 2, 30_000).then(() => "ok"));
    expect(await Promise.all([tokensRead({ system }), tokensRead({ system })])).toEqual([0, 0]);
  });

  it("lasts five minutes from its last use", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const reads = [];
    for (const minutes of [0, 4, 4, 6]) {
      vi.setSystemTime(Date.now() + minutes * 60_000);
      reads.push(await tokensRead({ system }));
    }
    expect(reads).toEqual([0, 1000, 1000, 0]);
  });
});
