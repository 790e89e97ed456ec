import { expect, it } from "vitest";
import { openApiChecker } from "../support/openapi.ts";

const sha = "a".repeat(40);
const url = "https://github.example";
const sound = {
  method: "POST",
  route: "/repos/{owner}/{repo}/git/refs",
  path: "/repos/acme/docs/git/refs",
  query: {},
  requestBody: { ref: "refs/heads/a", sha },
  status: 201,
  replyBody: { ref: "refs/heads/a", node_id: "a", url, object: { type: "commit", sha, url } },
  injected: false,
};

function violationsOf(exchange) {
  const { observe, violations } = openApiChecker();
  observe(exchange);
  return violations;
}

it("passes a sound exchange", () => {
  expect(violationsOf(sound)).toEqual([]);
});

it.each([
  [{ requestBody: { ref: "refs/heads/a" } }, "request must have required property 'sha'"],
  [{ requestBody: undefined }, "the request has no body"],
  [{ replyBody: { ...sound.replyBody, ref: 7 } }, "reply/ref must be string"],
  [{ query: { force: "true" } }, "unknown query parameter force"],
  [{ status: 200 }, "status 200 is not documented"],
  [{ method: "PUT" }, "GitHub has no such operation"],
  [{ route: undefined }, "the sandbox has no such route"],
])("reports %j", (change, problem) => {
  expect(violationsOf({ ...sound, ...change })).toEqual([expect.stringContaining(problem)]);
});
