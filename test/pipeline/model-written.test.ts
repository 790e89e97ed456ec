import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { writerReply } from "../../sandbox/script.ts";
import { CLI_PAGE, openStage, WORK } from "../e2e/stage.ts";

// A model wrote these for the fixture's pull request, seeing only each request. They did not come from the live API.
const written = (name) => readFileSync(`fixtures/replies/${name}.txt`, "utf8");
const WRITTEN_PAGES = { [CLI_PAGE]: "write-cli", "docs/guides/troubleshooting.md": "write-troubleshooting" };

it("reads replies that a model wrote at every stage", async () => {
  const { ask, docs } = await openStage({
    script: {
      narrative: () => written("narrative"),
      triage: () => written("triage"),
      write: ({ path }) =>
        WRITTEN_PAGES[path] ? written(WRITTEN_PAGES[path]) : writerReply({ why: "It is right." }),
      adequacy: () => written("adequacy"),
      review: () => written("review-objects"),
    },
  });
  await ask();
  expect(docs.read(WORK, CLI_PAGE)).toContain(
    "| `--dry-run` | Off | List the files that would be copied, one per line",
  );
  expect(docs.read(WORK, "docs/guides/troubleshooting.md")).toContain("a failed copy 5 times");
  const { body } = docs.pulls[0];
  expect(body.match(/\*\*Documented\*\*/g)).toHaveLength(3);
  expect(body).toContain("`src/cli.ts:13`");
  expect(body).toMatch(/did not approve[^]*\(review\): The edited sentence/);
  expect(body).not.toMatch(/unusable|No source line|not checked/);
});
