import nock from "nock";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { connectWithToken } from "../../src/github/connect.ts";

const BASE = "http://127.0.0.1:9999";
const REF = "/repos/acme/docs/git/ref/heads%2Fmain";
const HEAD = { ref: "refs/heads/main", object: { sha: "abc" } };

function open(options) {
  nock(BASE)
    .get("/repos/acme/docs")
    .reply(200, { name: "docs", owner: { login: "acme" } });
  const github = connectWithToken({ token: "secret", baseUrl: BASE, retryDelayMs: 1, ...options });
  return github.open({ owner: "acme", name: "docs" });
}

beforeEach(() => nock.disableNetConnect());
afterEach(() => {
  const unused = nock.pendingMocks();
  nock.cleanAll();
  expect(unused).toEqual([]);
});

it.each([
  ["a 502", (call) => call.reply(502, "<html>")],
  ["a network error", (call) => call.replyWithError("reset")],
  ["a short secondary limit", (call) => call.reply(403, {}, { "retry-after": "0" })],
  [
    "a limit that has reset",
    (call) => call.reply(429, {}, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1" }),
  ],
])("reads again after %s", async (_, fail) => {
  fail(nock(BASE).get(REF)).get(REF).reply(200, HEAD);
  expect(await (await open()).branches.head("main")).toBe("abc");
});

it.each([
  [503, 4, "unavailable", /^GitHub is failing/],
  [403, 1, "forbidden", /"Contents: read"/],
  [401, 1, "forbidden", /private key, or the token/],
  [422, 1, "rejected", /422: No: Because/],
])("gives up on %i after %i tries", async (status, tries, kind, message) => {
  nock(BASE)
    .get(REF)
    .times(tries)
    .reply(status, { message: "No", errors: [{ message: "Because" }] });
  const failure = { kind, message: expect.stringMatching(message) };
  await expect((await open()).branches.head("main")).rejects.toMatchObject(failure);
});

it("waits a minute for a secondary limit with no header, unless aborted", async () => {
  nock(BASE).get(REF).reply(403, { message: "You have exceeded a secondary rate limit." });
  const controller = new AbortController();
  const warn = vi.fn(() => controller.abort("deadline"));
  const repo = await open({ signal: controller.signal, log: { warn } });
  await expect(repo.branches.head("main")).rejects.toBe("deadline");
  expect(warn.mock.calls[0][0].waitMs).toBeGreaterThan(30_000);
});

it("sees the failures that GraphQL sends with status 200", async () => {
  nock(BASE)
    .post("/graphql")
    .reply(200, { errors: [{ message: "Something went wrong while executing your query." }] })
    .post("/graphql")
    .reply(200, { errors: [{ type: "RATE_LIMITED", message: "Limit" }] }, { "retry-after": "900" });
  await expect((await open()).snapshot("main").read(["a.md"], 9)).rejects.toMatchObject({
    kind: "rate-limited",
  });
});

it("does not repeat a lost write that it cannot look up", async () => {
  const comments = "/repos/acme/docs/issues/1/comments";
  nock(BASE).get(comments).query(true).reply(200, []).post(comments).reply(502);
  nock(BASE).get(comments).query(true).times(4).reply(503);
  await expect((await open()).comments.post(1, "k", "Hi")).rejects.toThrow("could not read the comments");
});

it("asks for people and teams as reviewers", async () => {
  const body = { reviewers: ["writer"], team_reviewers: ["docs"] };
  const api = nock(BASE).post("/repos/acme/docs/pulls/1/requested_reviewers", body).reply(201, {});
  await (await open()).pulls.requestReviewers(1, ["writer", "acme/docs"]);
  expect(api.isDone()).toBe(true);
});
