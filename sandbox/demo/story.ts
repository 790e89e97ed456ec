import { describeReply, narrativeReply, type Script, triageReply, writerReply } from "../script.ts";

export const REQUEST = "@docNerd, doc for core/v7.1";

const [RENAME, DEFAULT, NEW_FLAG] = [1, 2, 3];

const NARRATIVE = narrativeReply(
  [
    {
      summary: "The `--threads` flag of `larder backup` is renamed to `--jobs`.",
      sources: [
        { file: "src/cli.ts", firstLine: 10 },
        { file: "src/cli.ts", firstLine: 10, side: "before" },
      ],
    },
    {
      summary: "The default of `--retries` rises from 3 to 5.",
      sources: [{ file: "src/cli.ts", firstLine: 11 }],
    },
    {
      summary: "`larder backup --dry-run` lists the files that would be copied, and copies nothing.",
      sources: [
        { file: "src/cli.ts", firstLine: 13 },
        { file: "src/backup.ts", firstLine: 15, lastLine: 18 },
      ],
    },
  ],
  "`larder backup` takes `--jobs` in place of `--threads`, which it no longer accepts. " +
    "It retries a failed copy 5 times instead of 3. With `--dry-run` it previews a backup.",
);

/** The changelog names `--threads` too, and stays as it is: it records the past. */
const PAGES = [
  {
    path: "docs/reference/cli.md",
    summary: "Every flag of `larder backup` and `larder restore`, with its default.",
    changes: [RENAME, DEFAULT, NEW_FLAG],
    why: "The flags table had the old name and the old default, and lacked `--dry-run`.",
    edits: [
      { find: "| `--threads <n>` |", replace: "| `--jobs <n>` |" },
      { find: "| `--retries <n>` | `3` |", replace: "| `--retries <n>` | `5` |" },
      {
        find: "| `--quiet` |",
        replace:
          "| `--dry-run` | Off | List the files that would be copied, and copy nothing. |\n| `--quiet` |",
      },
    ],
  },
  {
    path: "docs/guides/large-backups.md",
    summary: "How to shorten a large backup by copying more files at once, or fewer files.",
    changes: [RENAME],
    why: "The text, the example and the warning used `--threads`, which no longer works.",
    edits: [
      { find: "raise that with `--threads`", replace: "raise that with `--jobs`" },
      { find: "--threads 16", replace: "--jobs 16" },
      { find: "Use `--threads 1`", replace: "Use `--jobs 1`" },
    ],
  },
  {
    path: "docs/guides/troubleshooting.md",
    summary: "What to do when a backup stops partway or a file is missing from the store.",
    changes: [DEFAULT],
    why: "It gave the old number of retries.",
    edits: [{ find: "a failed copy 3 times", replace: "a failed copy 5 times" }],
  },
];

/** A model that documents the fixture's pull request well. */
export const story = {
  narrative: () => NARRATIVE,
  triage: () => triageReply(PAGES.map(({ path, changes, why }) => ({ path, changes, why }))),
  write({ path, prompt }): string {
    const page = PAGES.find((known) => known.path === path);
    if (!page) return writerReply({ why: "The change does not affect it." });
    // Code has made some of these edits before the writer sees the page.
    const shown = /<page [^]*<\/page>/.exec(prompt)?.[0] ?? "";
    const edits = page.edits.filter(({ find, replace }) => shown.includes(find) && !shown.includes(replace));
    return writerReply({ ...page, edits, documents: page.changes });
  },
  describe: ({ prompt }) =>
    describeReply(prompt, (path) => PAGES.find((page) => page.path === path)?.summary ?? path),
} satisfies Partial<Script>;
