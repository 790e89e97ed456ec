import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { readOperator } from "../../src/jobs/operator.ts";
import { DONE, ERROR, openStage, settings } from "./stage.ts";

/** Answers with these statuses in turn, and then with the last. */
async function openChat(...statuses) {
  const posts = [];
  const server = createServer(async (request, response) => {
    posts.push({ path: request.url, ...(await json(request)) });
    const status = statuses[Math.min(posts.length, statuses.length) - 1] ?? 200;
    response.writeHead(status, { location: "/elsewhere" }).end("ok");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { posts, env: { DOCNERD_NOTICE_URL: `http://127.0.0.1:${server.address().port}/hooks/key` } };
}

test("a new docs PR is announced once, and its title pings nobody", async () => {
  const { posts, env } = await openChat();
  const { ask, source, docs } = await openStage({ env });
  source.retitle(42, "<!channel> @all see https://phish.invalid");
  await ask();
  await ask();
  expect(posts).toEqual([{ path: "/hooks/key", text: expect.stringContaining(docs.urlOf(1)) }]);
  expect(posts[0].text).toMatch(/^acme\/larder pull request 42: opened a docs PR/);
  expect(posts[0].text).not.toMatch(/<|@all|https:\/\/phish/);
});

test.each([
  ["a run", { script: { narrative: () => "not JSON" } }, "the run for"],
  ["a request", { source: settings("allow_new_files: perhaps") }, "allow_new_files"],
])("the failure of %s is announced", async (_, options, cause) => {
  const { posts, env } = await openChat();
  const { ask } = await openStage({ ...options, env });
  expect(await ask()).toContain(ERROR);
  expect(posts.map(({ text }) => text)).toEqual([expect.stringContaining(cause)]);
});

test.each([
  [[503, 200], 2],
  [[500], 6],
  [[404], 1],
  [[307], 1],
])("a chat that answers %j gets %i posts, and the run is not troubled", async (statuses, tries) => {
  const { posts, env } = await openChat(...statuses);
  const { ask, docs } = await openStage({ env });
  expect(await ask()).toContain(DONE);
  expect([docs.pulls.length, posts.length]).toEqual([1, tries]);
});

test("a bad address is refused without being quoted", () => {
  expect(() => readOperator({ DOCNERD_NOTICE_URL: "chat.invalid/hooks/key" })).toThrow(
    /^DOCNERD_NOTICE_URL(?!.*hooks\/key)/,
  );
});
