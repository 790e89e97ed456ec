import { expect, it } from "vitest";
import { DONE, openStage } from "../e2e/stage.ts";
import { docnerd } from "../support/cli.ts";

it("documents a pull request with a token, and writes nothing in a dry run", async () => {
  const { github, messages, docs } = await openStage();
  const env = {
    ...messages.env,
    GITHUB_TOKEN: github.tokenFor("maintainer"),
    GITHUB_API_URL: github.url,
    TARGET_REPO_NAME: "larder-docs",
  };
  const run = (...args) => docnerd(["run", "acme/larder#42", "--branch", ...args], { env });

  expect((await run("core/v7.1", "--dry-run")).stdout).toContain("+| `--dry-run` |");
  expect(github.requests.filter(({ method, path }) => method !== "GET" && !path.includes("graphql"))).toEqual(
    [],
  );

  expect(await run("core/v7.2")).toMatchObject({ status: 2, stderr: expect.stringContaining("core/v7.1") });
  expect(await run("core/v7.1")).toMatchObject({ status: 0, stdout: expect.stringContaining(DONE) });
  expect(docs.pulls).toHaveLength(1);
});
