import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { commitAll, git, write } from "../support/cli.ts";

export interface Installed {
  readonly bin: string;
  /** A folder from which `import "docnerd"` finds the package. */
  readonly project: string;
}

/** `npm run` puts the checkout's tools on the PATH, where they would hide one that the package lacks. */
export const PATH = process.env.PATH.split(":")
  .filter((folder) => !folder.includes("node_modules"))
  .join(":");

/** Resolves to the standard output, and rejects unless the command succeeds. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const own = /^npm_(package|lifecycle|config_local_prefix|config_loglevel)/;
  const inherited = Object.entries(process.env).filter(([name]) => !own.test(name));
  const env = { ...Object.fromEntries(inherited), PATH };
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity })).stdout;
}

/** Commits the work tree to a new repository: what a clone would hold, with no `dist` from earlier builds. */
export function copyCheckout(folder: string): void {
  const paths = git(".", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const path of paths.filter(existsSync)) cpSync(path, join(folder, path));
  git(folder, "init", "-b", "main");
  commitAll(folder, "Copy the checkout");
}

export async function packedFile(source: string): Promise<string> {
  symlinkSync(resolve("node_modules"), join(source, "node_modules"));
  const output = await run(source, "npm", "pack", "--silent");
  return join(source, output.trim().split("\n").at(-1));
}

export const gitUrl = (source: string) => `git+${pathToFileURL(source).href}`;

export async function installInProject(project: string, spec: string): Promise<Installed> {
  write(project, { "package.json": "{}" });
  await npmInstall(project, spec);
  return { bin: join(project, "node_modules/.bin/docnerd"), project };
}

export async function installGlobally(prefix: string, spec: string): Promise<Installed> {
  mkdirSync(prefix);
  await npmInstall(prefix, "--global", "--prefix", prefix, spec);
  return { bin: join(prefix, "bin/docnerd"), project: join(prefix, "lib") };
}

function npmInstall(cwd: string, ...args: string[]): Promise<string> {
  return run(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);
}
