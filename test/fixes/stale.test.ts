import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Fact, Subject } from "../../src/change/facts/fact.ts";
import { applyFixes } from "../../src/fixes/apply.ts";
import { findStale } from "../../src/fixes/stale.ts";

const fact = (subject: Subject, event: Fact["event"], name: string, more: Partial<Fact> = {}): Fact => ({
  subject,
  event,
  name,
  breaking: true,
  file: "src/acme/client.py",
  side: "after",
  line: 7,
  ...more,
});
const renamed = (subject: Subject, before: string, name: string, more: Partial<Fact> = {}) =>
  fact(subject, "renamed", name, { before, ...more });
const fence = (language: string, ...lines: string[]) => ["```" + language, ...lines, "```"].join("\n");
const staleIn = (text: string, ...facts: Fact[]) => findStale([{ path: "docs/guide.md", text }], facts);
const fixed = (text: string, ...facts: Fact[]) => applyFixes(text, staleIn(text, ...facts));

const flag = renamed("flag", "--threads", "--jobs");
const variable = renamed("env", "API_KEY", "ACME_TOKEN");
const func = renamed("function", "load_config", "read_config");
const plainFunc = renamed("function", "connect", "dial");
const method = renamed("method", "get", "fetch", { owner: "Client" });
const parameter = renamed("parameter", "timeout", "deadline", { owner: "connect" });
const option = renamed("parameter", "proxies", "mounts", { owner: "Client.__init__" });
const key = renamed("key", "server.port", "server.listen");
const moved = renamed("key", "server.port", "http.port");
const route = renamed("route", "GET /users", "GET /people");
const retries = fact("parameter", "default-changed", "retries", {
  owner: "connect",
  before: "3",
  after: "5",
});
const signature = fact("function", "signature-changed", "connect", {
  before: "(url: str)",
  after: "(url: str, port: int = 80)",
});

describe("an edit that the facts prove", () => {
  // «old→new» marks each expected edit.
  it.each<[Fact, string]>([
    [flag, "Pass `«--threads→--jobs»` to go faster."],
    [flag, fence("sh", "$ acme build \\", "  «--threads→--jobs»=4 | grep --threads")],
    [flag, fence("sh", "npx tool build «--threads→--jobs» 4")],
    [flag, "| Flag | Use |\n|---|---|\n| «--threads→--jobs» | Workers |"],
    [flag, "## `«--threads→--jobs»` {#workers}"],
    [
      { ...flag, owner: "BuildArgs" },
      fence("sh", "acme build «--threads→--jobs» 2", "acme test --threads 2"),
    ],
    [variable, fence("sh", "export «API_KEY→ACME_TOKEN»=$MY_API_KEY")],
    [func, fence("python", "from acme import «load_config→read_config»", "«load_config→read_config»()")],
    [plainFunc, "To connect, call `«connect→dial»()`."],
    [method, fence("python", "with acme.Client() as c:", "    c.«get→fetch»(url)", "    cache.get(url)")],
    [method, "## Client\n\n- `.«get→fetch»(url)`\n\n## Cache\n\n- `.get(key)`"],
    [
      parameter,
      fence("python", "connect(", "    url,  # where", "    «timeout→deadline»=wait(timeout=timeout),", ")"),
    ],
    [parameter, "## `connect`\n\n- `«timeout→deadline»`: seconds\n\n## `close`\n\n- `timeout`: seconds"],
    [method, "## `Client`\n\n* `def .«get→fetch»()` - **bytes**"],
    [option, fence("python", "acme.Client(«proxies→mounts»=proxies)")],
    [key, fence("yaml", "db:", "  port: 1", "server:", "  «port→listen»: 2")],
    [key, fence("toml", "[server]", "«port→listen» = 2", "[db]", "port = 1")],
    [moved, "Set `«server.port→http.port»`."],
    [route, "`GET «/users→/people»`, `POST /users` and `GET /users/1`"],
    [retries, "`connect` takes `retries`.\n\n## connect\n\n`retries` defaults to `«3→5»`."],
    [
      retries,
      "## connect\n\n| Name | Min | Default |\n|-|-|-|\n| `retries` | 3 | «3→5» |\n| `depth` | 3 | 3 |",
    ],
    [retries, fence("python", "def connect(url: str, retries: int = «3→5») -> Socket")],
    [signature, "`connect«(url)→(url, port=80)»` opens a socket."],
    [signature, fence("python", "def connect«(url: str)→(url: str, port: int = 80)» -> Socket: ...")],
  ])("is made: %#", (given, marked) => {
    const side = (group: string) => marked.replace(/«(.*?)→(.*?)»/g, group);
    expect(fixed(side("$1"), given)).toBe(side("$2"));
    expect(staleIn(side("$2"), given).filter(({ fix }) => fix)).toEqual([]);
  });

  it("cites the source and gives a reason", () => {
    expect(staleIn("Hello.\n\n`--threads`", flag)).toMatchObject([
      {
        check: "renamed-name",
        line: 3,
        message: "The flag `--threads` is renamed to `--jobs`. See src/acme/client.py:7.",
        fix: { start: 9, end: 18, confidence: 0.9, reason: expect.stringContaining("flag") },
      },
    ]);
  });

  it("swaps names, follows chains, and renames a parameter along with its default", () => {
    const [ab, ba, bc] = [
      ["a", "b"],
      ["b", "a"],
      ["b", "c"],
    ].map(([from, to]) => renamed("env", `ACME_${from}`, `ACME_${to}`)) as [Fact, Fact, Fact];
    expect(fixed("`ACME_a` `ACME_b`", ab, ba)).toBe("`ACME_b` `ACME_a`");
    expect(fixed("`ACME_a` `ACME_b`", ab, bc)).toBe("`ACME_b` `ACME_c`");
    expect(staleIn("`ACME_b`\n\n`ACME_c`", ab, bc)).toEqual([]);
    const tries = renamed("parameter", "tries", "retries", { owner: "connect" });
    expect(fixed("`connect(url, tries=3)`", tries, retries)).toBe("`connect(url, retries=5)`");
  });

  it("renames a parameter along with its function", () => {
    const facts = [plainFunc, { ...parameter, owner: "dial" }];
    expect(fixed("`connect(timeout=1)`", ...facts)).toBe("`dial(deadline=1)`");
  });

  it("keeps every other byte", () => {
    expect(fixed("\uFEFFa\r\n`API_KEY`\r$&\n", { ...variable, name: "$&" })).toBe("\uFEFFa\r\n`$&`\r$&\n");
  });
});

describe("a doubt", () => {
  it.each<[Fact, string]>([
    [{ ...flag, uncertain: true }, "`--threads`"],
    [{ ...flag, survives: true }, "`--threads`"],
    [flag, "## `--threads`"],
    [func, "Call load_config first."],
    [moved, fence("yaml", "server:", "  port: 2")],
    [retries, "## connect\n\n`retries` defaults to 3."],
    [fact("flag", "removed", "--threads"), "`acme --threads 2`"],
    [fact("function", "deprecated", "load_config"), "`load_config()`"],
    [renamed("identifier", "max_pool_size", "pool_limit"), "`max_pool_size`"],
  ])("is reported with no fix: %#", (given, text) => {
    expect(staleIn(text, given).map(({ fix }) => fix)).toEqual([undefined]);
  });

  it("leaves a name that two facts rename differently", () => {
    expect(fixed("`--threads`", flag, { ...flag, name: "--workers" })).toBe("`--threads`");
  });
});

describe("a namesake or a record of the past", () => {
  it.each<[Fact, string]>([
    [flag, "`--threads-max`, `--no-threads`"],
    [flag, "`pip install --threads 2`"],
    [variable, "`MY_API_KEY`, `API_KEY_2`"],
    [func, "[a](load_config) `https://x.dev/load_config`\n\n## A {#load_config}\n\n::: acme.load_config"],
    [func, '---\ntitle: load_config\n---\n\n```\n--8<-- "load_config"\n```\n\n<!-- `load_config` -->'],
    [func, fence("python", "def load_config():", "    return 1", "load_config()")],
    [func, fence("rust", "load_config();")],
    [plainFunc, "You connect once.\n\n" + fence("python", "sqlite3.connect(path)  # connect")],
    [plainFunc, fence("python", "from sqlite3 import connect", "connect(path)")],
    [method, fence("python", "client = Redis()", "client.get(key)")],
    [parameter, "The `timeout` of `sleep(timeout=1)`."],
    [func, "Call `Model.load_config()`. Its `load_config()` takes no path."],
    [fact("function", "removed", "load_config", { survives: true }), "`load_config()`"],
    [key, fence("yaml", "redis:", "  port: 1")],
    [retries, "Try `connect(url, retries=3)`.\n\n" + fence("python", "connect(url, retries=3)")],
    [retries, "## connect\n\n`retries` defaults to `30`.\n\nUnlike `retries`, `depth` defaults to `3`."],
    [renamed("identifier", "pool", "group"), "`pool`"],
    [flag, "`--threads` was removed."],
    [flag, "Before v2, the flag\nwas `--threads`."],
    [flag, "Use `--jobs`, not `--threads`."],
    [flag, "## Upgrading\n\n### Flags\n\n`--threads`"],
    [flag, "Previously:\n\n" + fence("sh", "acme --threads 2")],
    [flag, '!!! note "Changed in 2.0"\n\n    `--threads`'],
    [flag, fence("diff", "- acme --threads 2")],
    [fact("function", "deprecated", "load_config"), "`load_config` is deprecated."],
  ])("is passed over: %#", (given, text) => {
    expect(staleIn(text, given)).toEqual([]);
  });

  it("is a whole page when the page is locked or tells of upgrades", () => {
    const text = "`--threads`";
    const pages = [
      { path: "docs/cli.md", text, locked: "generated" as const },
      { path: "docs/migration-guide.md", text },
      { path: "docs/use.md", text },
    ];
    expect(findStale(pages, [flag]).map(({ path }) => path)).toEqual(["docs/use.md"]);
  });
});

it("changes only the old names, and nothing the second time", () => {
  const piece = fc.constantFrom(
    ...["\n", "\r\n", "\r", "\n\n", " ", "`", "\n```\n", "\n## ", "| ", "$&", "é😀", "acme ", "text "],
    ...["`--threads`", " --threads ", " API_KEY ", "`API_KEY`", "`load_config()`", "`MY_API_KEY`"],
  );
  const facts = [flag, variable, func];
  const undo = (text: string) =>
    facts.reduce((undone, { name, before = "" }) => undone.replaceAll(name, before), text);
  let changed = 0;
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (pieces) => {
      const text = pieces.join("");
      const once = fixed(text, ...facts);
      if (once !== text) changed += 1;
      expect(undo(once)).toBe(text);
      expect(fixed(once, ...facts)).toBe(once);
    }),
    { seed: 3, numRuns: 500 },
  );
  expect(changed).toBeGreaterThan(100);
});

it.each([undefined, "backup"])("fixes a flag after any kind of argument, with the owner %s", (owner) => {
  const line = (name) => fence("sh", `larder backup ~/photos "$STORE" <name> ${name} 16`);
  expect(fixed(line("--threads"), { ...flag, owner })).toBe(line("--jobs"));
});
