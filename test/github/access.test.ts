import { describe, expect, it } from "vitest";
import { DOCS, openDocs } from "./sandbox.ts";

const TOKENS = "/app/installations/{installation_id}/access_tokens";
const REF = "GET /repos/{owner}/{repo}/git/ref/{ref}";

describe("a refused token", () => {
  it("is renewed once for all the requests and runs that hold it, however often it happens", async () => {
    const { sandbox, origin, connect, repo, asked } = await openDocs();
    for (let round = 0; round < 2; round++) {
      sandbox.expireTokens("acme");
      const heads = await Promise.all([1, 2, 3].map(() => repo.branches.head("main")));
      expect(heads).toEqual(Array(3).fill(origin.head("main")));
      expect(asked().filter((route) => route === TOKENS)).toHaveLength(1);
    }
    await connect().open(DOCS);
    expect(asked()).toEqual(["/installation", ""]);
  });

  it("does not double a write, even when new tokens are refused too", async () => {
    const { sandbox, origin, repo } = await openDocs();
    origin.commit("topic", { files: { "a.md": "A" } });
    const { number } = origin.openPull({ title: "Docs", author: "acme", head: "topic" });
    sandbox.fail({
      route: "POST /repos/{owner}/{repo}/issues/{issue_number}/comments",
      status: 401,
      times: 5,
    });
    await repo.comments.post(number, "key", "Hello");
    expect(origin.comments(number)).toHaveLength(1);
  });

  it("ends the request when the App is uninstalled", async () => {
    const { sandbox, repo } = await openDocs();
    sandbox.uninstall("acme");
    await expect(repo.branches.head("main")).rejects.toThrow("uninstalled or suspended");
  });
});

describe("a rate limit", () => {
  const reset = `${Math.round(Date.now() / 1000) + 900}`;

  it.each([
    ["primary", { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset }],
    ["secondary", { "retry-after": "900" }],
  ])("that is %s holds every run of the installation, and no other", async (_, headers) => {
    const { sandbox, connect, repo, asked } = await openDocs();
    sandbox.createRepo("other/docs");
    const sibling = await connect().open(DOCS);
    sandbox.fail({ route: REF, status: 403, headers });
    const { retryAt } = await repo.branches.head("main").catch((error) => error);
    expect(retryAt.getTime()).toBeGreaterThan(Date.now() + 65_000);

    asked();
    await expect(sibling.branches.head("main")).rejects.toMatchObject({ kind: "rate-limited", retryAt });
    expect(asked()).toEqual([]);
    expect(await connect().open({ owner: "other", name: "docs" })).toBeDefined();
  });

  it("that is short is waited out by a run that never met it", async () => {
    const { sandbox, origin, connect } = await openDocs();
    const waits = [];
    const sibling = await connect({ log: { warn: ({ waitMs }) => waits.push(waitMs) } }).open(DOCS);
    let second;
    const log = { warn: () => (second ??= sibling.branches.head("main")) };
    sandbox.fail({ route: REF, status: 429, headers: { "retry-after": "2" } });
    const first = await (await connect({ log }).open(DOCS)).branches.head("main");
    expect([first, await second]).toEqual(Array(2).fill(origin.head("main")));
    expect(waits).not.toEqual([]);
  });
});

it("sees a repository only while the App is installed on it", async () => {
  const { sandbox, connect } = await openDocs();
  const [site, wiki] = ["site", "wiki"].map((name) =>
    sandbox.createRepo(`other/${name}`, { installed: false }),
  );
  const after = async ({ name, payload }) => [
    `${name}.${payload.action}`,
    (await connect().open({ owner: "other", name: "wiki" })) !== undefined,
  ];
  expect(await after(sandbox.install([site]))).toEqual(["installation.created", false]);
  expect(await after(sandbox.install([wiki]))).toEqual(["installation_repositories.added", true]);
  expect(await after(sandbox.uninstall([wiki]))).toEqual(["installation_repositories.removed", false]);
  sandbox.install([wiki]);
  expect(await after(sandbox.uninstall("other"))).toEqual(["installation.deleted", false]);
});
