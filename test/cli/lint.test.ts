import { expect, it } from "vitest";
import { docnerd, localFixture, scratch, write } from "../support/cli.ts";

it("passes a sound site, and lists a broken one's links and rules", async () => {
  const { docs } = localFixture();
  expect(await docnerd(["lint", "--docs", docs])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("nothing wrong"),
  });

  write(docs, { "docs/a.md": "# A\n\nSimply [go](gone.md).\n\n[Top](index.md#nowhere), `simply`.\n" });
  const rules = scratch({ "terminology.yaml": "banned_terms: [simply]\n" });
  const { status, stdout } = await docnerd(["lint", "--docs", docs, "--rules", rules, "--json"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).findings.map(({ check, path, line }) => `${path}:${line} ${check}`)).toEqual([
    "docs/a.md:3 dead-link",
    "docs/a.md:3 banned-term",
    "docs/a.md:5 dead-anchor",
  ]);
  expect((await docnerd(["lint", "--docs", docs, "--rules", `${rules}/absent`])).status).toBe(2);
});
