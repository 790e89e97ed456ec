import { describe, expect, it } from "vitest";
import { ground } from "../../src/checks/grounding/grounding.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { loadSite } from "../../src/site/load.ts";
import { changeOf } from "../support/change.ts";

const PAGE = "# Tool\n\nRun `tool sync`.\n";
const BEFORE = {
  "src/cli.ts": 'program.option("--legacy-mode", "old");\nprogram.option("--jobs <n>", "workers", 4);\n',
};
const AFTER = {
  "src/cli.ts": `program.option("--jobs <n>", "workers", 8);
program.option("--retries <n>", "tries", 3);
const DEFAULT_WAIT = 30_000;
export function connect({ maxAge = DEFAULT_WAIT }) {
  const verbose = process.env.TOOL_TOKEN;
}
app.get("/users/:id/keys", list);
`,
  "src/args.rs": "#[derive(Parser)]\nstruct Args {\n    #[arg(long)]\n    dry_run: bool,\n}\n",
  "test/cli.test.ts": 'run("--retries", 9);\n',
};

const site = await loadSite(
  memorySnapshot({ "mkdocs.yml": "site_name: T\n", "docs/index.md": PAGE, "docs/b.md": "Pass `--quiet`.\n" }),
);
const change = await changeOf(BEFORE, AFTER, { body: "Adds --turbo, in v9.9." });
const check = (added) =>
  ground(site, change, { path: "docs/index.md", original: PAGE, text: `${PAGE}\n${added}\n` });
const fence = (language, body) => `\`\`\`${language}\n${body}\n\`\`\``;

describe("grounding", () => {
  it.each([
    "Pass `--retries`, `--dry-run` or `--quiet`, and set `TOOL_TOKEN` or `max_age`.",
    "`--jobs` defaults to `8`. `--retries` defaults to 3.",
    "`maxAge` defaults to 30 seconds.",
    "`--dry-run` defaults to `false`.",
    "The default of `--jobs` is `8`.",
    "Call `GET /users/{user}/keys`, or see https://api.example.com/x and `notes.txt`.",
    "`--legacy-mode` was removed.",
    fence("sh", "git clone --depth 1 <url>\nOUT_DIR=a\ntool sync --retries $OUT_DIR | grep --color x"),
    fence("ts", 'const pool = connect({ maxAge: 5 });\nconsole.log(JSON.stringify(pool), "some_text");'),
  ])("accepts %j", (added) => {
    expect(check(added).findings).toEqual([]);
  });

  it.each([
    ["Pass `--turbo`.", "`--turbo`"],
    ["Pass --retrie to it.", "The source has `--retries`"],
    ["Pass `--verbose`.", "`--verbose`"],
    ["Set TOOL_TOKENS first.", "`TOOL_TOKENS`"],
    ["Unlike `--jobs`, `--retries` defaults to `8`.", "`8` as the default"],
    ["Added in v9.9.", "`9.9`"],
    ["See [this](https://tool.dev/guide).", "https://tool.dev/guide"],
    ["Call `GET /users/{id}/tokens`.", "/users/{id}/tokens"],
    ["Pass `--legacy-mode`.", "code that the change removes"],
    ["`--jobs` defaults to `4`.", "is `8`"],
    ["`--retries` defaults to `8`.", "`8` as the default"],
    ["`--retries` defaults to `9`.", "`9` as the default"],
    ["| Flag | Default |\n|-|-|\n| `--retries` | 5 |", "`5` as the default"],
    [fence("console", "$ tool sync \\\n    --fast"), "`--fast`"],
    [fence("yaml", "max_age: 1\nmin_age: 2"), "`min_age`"],
    [fence("ts", "connect({}).reopen();"), "`reopen`"],
  ])("refuses %j", (added, said) => {
    expect(check(added).findings).toMatchObject([
      { check: "ungrounded", message: expect.stringContaining(said) },
    ]);
  });

  it("quotes the product's line rather than a test's, and nothing for what only the docs have", () => {
    expect(check("Pass `--retries` or `--quiet`.").grounds).toMatchObject([
      {
        term: "--retries",
        source: { file: "src/cli.ts", line: 2, text: 'program.option("--retries <n>", "tries", 3);' },
      },
    ]);
  });
});
