import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { listRange } from "../../src/git/range.ts";
import { commitAll, git, scratch, write } from "../support/cli.ts";

it("lists what a branch did since the merge base, each file with its own patch", async () => {
  const long = "a line that stays\n".repeat(20);
  const source = scratch({
    "a link": "text\n",
    "b.bin": "\0a",
    "gone.txt": "x\n",
    "old é.txt": long,
    "z.txt": "1\n",
  });
  git(source, "init", "-b", "main");
  commitAll(source, "Start");
  git(source, "switch", "-c", "topic");
  for (const path of ["a link", "gone.txt", "old é.txt"]) rmSync(join(source, path));
  symlinkSync("z.txt", join(source, "a link"));
  write(source, { "b.bin": "\0b", "new é.txt": long, "z.txt": "diff --git a b\n" });
  commitAll(source, "Title\n\nBody");
  git(source, "switch", "main");
  write(source, { "later.txt": "not the branch's\n" });
  commitAll(source, "Move on");

  const { title, body, files, before, after } = await listRange(source, "main", "topic");
  expect([title, body]).toEqual(["Title", "Body"]);
  expect(files.map(({ status, previousPath, path, patch }) => [status, previousPath, path, patch])).toEqual([
    ["modified", "a link", "a link", undefined],
    ["modified", "b.bin", "b.bin", undefined],
    ["removed", "gone.txt", "gone.txt", "@@ -1 +0,0 @@\n-x"],
    ["renamed", "old é.txt", "new é.txt", ""],
    ["modified", "z.txt", "z.txt", "@@ -1 +1 @@\n-1\n+diff --git a b"],
  ]);
  expect(await before.read(["absent", "old é.txt", "z.txt"], 10)).toEqual(
    new Map<string, unknown>([
      ["old é.txt", "too-large"],
      ["z.txt", Buffer.from("1\n")],
    ]),
  );
  expect((await after.list("", "shallow"))[0]).toEqual({ path: "a link", kind: "symlink", size: 5 });
});
