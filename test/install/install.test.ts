import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { choosePort } from "../../src/app/serve.ts";
import { VERSION } from "../../src/version.ts";
import { ASK, CLI_PAGE, DONE, openStage, WORK } from "../e2e/stage.ts";
import { scratch } from "../support/cli.ts";
import {
  copyCheckout,
  gitUrl,
  installGlobally,
  installInProject,
  packedFile,
  PATH,
  run,
  type Installed,
} from "./install.ts";

const HOST = "127.0.0.1";
const patiently = { timeout: 90_000 };
const root = mkdtempSync(join(tmpdir(), "docnerd-install-"));
const source = join(root, "source");

beforeAll(() => copyCheckout(source));
afterAll(() => rmSync(root, { recursive: true, force: true }));

describe.each([
  [
    "globally, from the packed file",
    async () => installGlobally(join(root, "packed"), await packedFile(source)),
  ],
  ["in a project, from a git URL", () => installInProject(join(root, "project"), gitUrl(source))],
  [
    "globally, from a git URL by way of npm pack",
    async () => {
      await run(root, "npm", "pack", "--prefer-offline", gitUrl(source));
      return installGlobally(join(root, "cloned"), join(root, `docnerd-${VERSION}.tgz`));
    },
  ],
])("installed %s", (_, install) => {
  let installed: Installed;
  beforeAll(async () => {
    installed = await install();
  });

  test("it tells its version", async () => {
    expect(await run(scratch(), installed.bin, "--version")).toBe(`${VERSION}\n`);
  });

  test("init writes the schema and the rules", async () => {
    const repo = scratch();
    await run(repo, installed.bin, "init");
    expect(readdirSync(join(repo, ".github"))).toEqual(["docnerd.schema.json", "docnerd.yml"]);
    expect(readdirSync(join(repo, "rules"))).toEqual(readdirSync("rules"));
  });

  test("its exports import, and come with types and the App's manifest", async () => {
    const script = `import app, { parseCommand } from "docnerd";
      import { createRequire } from "node:module";
      const { title } = createRequire(import.meta.url)("docnerd/settings.schema.json");
      console.log(typeof app, title, JSON.stringify(parseCommand(${JSON.stringify(ASK)})));`;
    const output = await run(installed.project, process.execPath, "--input-type=module", "--eval", script);
    expect(output).toMatch(/^function docNerd settings .*core\/v7\.1/);
    const shipped = (path) => readFileSync(join(installed.project, "node_modules/docnerd", path), "utf8");
    expect(shipped("dist/index.d.ts")).toContain("parseCommand");
    expect(shipped("app.yml")).toContain("issue_comment");
  });

  test("serve turns a comment into a docs PR, on its job thread, with rules and grammars", async () => {
    // The stage's own server has no workers and another store, so it can take no part.
    const { env, github, messages, source, docs, pull } = await openStage({ env: { DOCNERD_WORKERS: "0" } });
    const url = await serve(installed.bin, { ...env, DOCNERD_WORKERS: "1", DOCNERD_DATA_DIR: scratch() });
    const event = source.comment(pull.number, { author: "maintainer", body: ASK });
    await github.deliver(`${url}/api/github/webhooks`, event);
    await expect.poll(() => source.comments(pull.number).at(-1)?.body, patiently).toContain(DONE);

    expect(docs.pulls).toHaveLength(1);
    expect(docs.read(WORK, CLI_PAGE)).toContain("--jobs");
    const prompts = messages.calls
      .flatMap(({ system, turns }) => [...system, JSON.stringify(turns)])
      .join("\n");
    expect(prompts).toContain("Make link text say where the link leads.");
    expect(prompts).toContain("The flag `--retries` of `backup` changes its default from `3` to `5`.");
  });
});

test("a global install from git that npm would break is refused, with the repair", async () => {
  await expect(installGlobally(join(root, "refused"), gitUrl(source))).rejects.toThrow("npm pack git+URL");
});

async function serve(bin: string, env: NodeJS.ProcessEnv): Promise<string> {
  const PORT = String(await choosePort("0", HOST));
  const child = spawn(bin, ["serve"], {
    cwd: scratch(),
    env: { ...env, NODE_ENV: "production", PATH, HOST, PORT },
    stdio: ["ignore", "inherit", "inherit"],
  });
  const exited = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGTERM");
    expect(await exited).toEqual([0, null]);
  });
  const url = `http://${HOST}:${PORT}`;
  await vi.waitFor(() => fetch(`${url}/health`), patiently);
  return url;
}
