import { describe, expect, it } from "vitest";
import { memorySnapshot } from "../../src/files/memory.ts";
import { memoryBlobCache } from "../../src/github/blob-cache.ts";
import { DOCS, openDocs, pages, texts } from "./sandbox.ts";

const MB = 1024 * 1024;
const FILES = {
  "mkdocs.yml": "site_name: Acme\n",
  "docs/empty.md": "",
  "docs/windows.md": "\uFEFF# Title\r\n",
  'docs/a "b" #é/c.md': "# Odd\n",
  "docs/latin.md": Buffer.from("caf\xe9", "latin1"),
  "docs/logo.png": Buffer.from([137, 80, 0, 255]),
  "docs/long.md": "x".repeat(600_000),
  "docs/huge.md": "x".repeat(MB + 1),
  "docs/link.md": { symlink: "../mkdocs.yml" },
};
const PATHS = [...Object.keys(FILES), "docs", "missing.md", "../mkdocs.yml", "/mkdocs.yml", ""];
const hex = (contents) =>
  new Map([...contents].map(([path, bytes]) => [path, Buffer.from(bytes).toString("hex")]));

describe("a snapshot agrees with one in memory", () => {
  const expected = memorySnapshot(FILES);

  it("on listings", async () => {
    const { repo } = await openDocs({ files: FILES, defaultBranch: "core/v7.1" });
    for (const folder of ["", "docs", 'docs/a "b" #é', "missing", "mkdocs.yml", ".."]) {
      for (const depth of ["shallow", "deep"]) {
        expect(await repo.snapshot("core/v7.1").list(folder, depth)).toEqual(
          await expected.list(folder, depth),
        );
      }
    }
  });

  it.each([
    ["by path", false, true],
    ["by id", true, true],
    ["by path without GraphQL", false, false],
    ["by id without GraphQL", true, false],
  ])("on bytes read %s", async (_, listed, hasGraphql) => {
    const { repo, sandbox } = await openDocs({ files: FILES });
    if (!hasGraphql) sandbox.fail({ route: "POST /graphql", status: 403, times: 99 });
    const snapshot = repo.snapshot("main");
    if (listed) await snapshot.list("", "deep");
    expect(hex(await snapshot.read(PATHS, MB))).toEqual(hex(await expected.read(PATHS, MB)));
  });
});

it("reads 1,273 pages in 14 requests, and in one when warm", async () => {
  const files = pages(1273);
  const { connect, asked } = await openDocs({ files });
  const cache = memoryBlobCache();
  for (const requests of [14, 1]) {
    const snapshot = (await connect({ cache }).open(DOCS)).snapshot("main");
    asked();
    await snapshot.list("docs", "deep");
    expect(await snapshot.list("docs/p1", "shallow")).toHaveLength(424);
    expect(texts(await snapshot.read([...Object.keys(files), "docs/missing.md"], MB))).toEqual(files);
    expect(asked()).toHaveLength(requests);
  }
});

it("lists a truncated tree in parts", async () => {
  const files = pages(12);
  const { repo, asked } = await openDocs({ files }, { limits: { treeEntries: 5 } });
  expect(await repo.snapshot("main").list("", "deep")).toEqual(await memorySnapshot(files).list("", "deep"));
  expect(asked().length).toBeGreaterThan(1);
});

it("finds nothing in an empty repository", async () => {
  const { repo, origin } = await openDocs();
  origin.deleteBranch("main");
  expect(await repo.snapshot("main").list("", "deep")).toEqual([]);
  expect(await repo.snapshot("main").read(["a.md"], MB)).toEqual(new Map());
  expect(await repo.branches.head("main")).toBeUndefined();
  expect(await repo.branches.list("")).toEqual(new Map());
});

it("keeps blobs by repository, and drops the oldest", async () => {
  const cache = memoryBlobCache(250);
  for (const id of "abc") await cache.put(DOCS, new Map([[id, new Uint8Array(100)]]));
  expect([...(await cache.get(DOCS, [..."abc"])).keys()]).toEqual(["b", "c"]);
  expect(await cache.get({ ...DOCS, name: "other" }, ["c"])).toEqual(new Map());
});
