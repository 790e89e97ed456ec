import { execFile, execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

import { onTestFinished } from "vitest";

export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "docnerd-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  write(folder, files);
  return folder;
}

export function write(folder, files) {
  for (const [path, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

export function git(folder, ...args) {
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  return execFileSync("git", ["-C", folder, ...identity, ...args], {
    encoding: "utf8",
    stdio: "pipe",
  }).trim();
}

export function commitAll(folder, message) {
  git(folder, "add", "-A");
  git(folder, "commit", "-m", message);
}

/** The fixture's pull request as two commits, and its site as a plain folder. */
export function localFixture(baseFiles = {}) {
  const [source, docs] = [scratch(baseFiles), scratch()];
  git(source, "init", "-b", "main");
  cpSync("fixtures/source/before", source, { recursive: true });
  commitAll(source, "Start");
  cpSync("fixtures/source/after", source, { recursive: true });
  commitAll(source, "Rename --threads to --jobs and add --dry-run");
  cpSync("fixtures/site/v7.1", docs, { recursive: true });
  return { source, docs, change: ["--source", source, "--base", "HEAD~1", "--docs", docs] };
}

/** Runs a built entry point in its own process, as a user would. `npm test` builds first. */
export function runBuilt(script, args, { env = {}, cwd = scratch() } = {}) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((done) => {
    const options = { cwd, env: { ...process.env, ...env } };
    execFile(process.execPath, [resolve("dist", script), ...args], options, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code) : 0, stdout, stderr }),
    );
  });
}

export const docnerd = (args, options = {}) => runBuilt("cli/main.js", args, options);
