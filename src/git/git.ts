import { spawn } from "node:child_process";
import { buffer } from "node:stream/consumers";
import { Failure } from "../failure.ts";

export class GitFailure extends Failure {
  override readonly name = "GitFailure";
}

/** Runs git in a repository and returns its output. Only plumbing is run, so no hook or filter is. */
export async function git(folder: string, args: readonly string[], input = ""): Promise<Buffer> {
  const child = spawn("git", ["-C", folder, "--literal-pathspecs", ...args]);
  const exit = new Promise<number | null>((resolve, reject) => {
    child.on("close", resolve).on("error", (cause) => {
      reject(new Failure("git could not be started. Install it, and put it on the PATH.", { cause }));
    });
  });
  // git may exit without reading its input. Its status then tells why.
  child.stdin.on("error", () => undefined).end(input);
  const [status, output, errors] = await Promise.all([exit, buffer(child.stdout), buffer(child.stderr)]);
  if (status !== 0) throw new GitFailure(`git ${args[0] ?? ""} failed: ${errors.toString().trim()}`);
  return output;
}

/** Like `git`, for a question whose answer may be "no". */
export async function askGit(folder: string, args: readonly string[]): Promise<string | undefined> {
  try {
    return (await git(folder, args)).toString();
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}
