import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { startMessages } from "../sandbox/messages/server.ts";
import { narrativeReply, scriptedModel } from "../sandbox/script.ts";

function demo(env = {}, args = []) {
  return promisify(execFile)(process.execPath, ["--import", "tsx", "sandbox/demo/main.ts", ...args], {
    env: { ...process.env, ...env },
  });
}

it("says that the model is scripted, then prints the conversation, the docs PR and its diff", async () => {
  const { stdout } = await demo({}, ["--scripted"]);
  expect(stdout).toMatch(/^The model is scripted/);
  expect(stdout).toMatch(/doc for core\/v7\.1[^]*yes, working on it[^]*Here is the link to the Doc changes/);
  expect(stdout).toContain("Docs: Rename --threads to --jobs and add --dry-run");
  expect(stdout).toContain("\n+| `--jobs <n>` | `4` |");
  expect(stdout.match(/(?<=^\+\+\+ b\/).*/gm)).toEqual([
    "DOCNERD_CACHE.yml",
    "docs/guides/large-backups.md",
    "docs/guides/troubleshooting.md",
    "docs/reference/cli.md",
  ]);
});

it("asks the model that the environment names, and fails when no docs PR results", async () => {
  const messages = await startMessages({ respond: scriptedModel({ narrative: () => narrativeReply([]) }) });
  onTestFinished(() => messages.close());
  await expect(demo(messages.env)).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^The model is Claude/),
    stderr: expect.stringContaining("no docs PR"),
  });
  expect(messages.calls).toHaveLength(1);
});

it("does real work with no key, and says what needs a writer", async () => {
  const { stdout } = await demo();
  expect(stdout).toMatch(/^There is no model/);
  expect(stdout).toContain("\n+| `--jobs <n>` | `4` |");
  expect(stdout).toMatch(/--dry-run.*\n.*It needs a writer/);
});
