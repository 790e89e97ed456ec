import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join, resolve } from "node:path";
import { deflateSync } from "node:zlib";
import { type Child, MODES, parseChildren } from "./tree-format.ts";

export interface GitObject {
  readonly id: string;
  readonly type: string;
  readonly content: Buffer;
}

export const OBJECT_ID = /^[0-9a-f]{40}$/;
export const HEADS = "refs/heads/";

const FORBIDDEN_IN_REF = /[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|\/\.|\.lock(\/|$)|[./]$/u;

/** `revision:path`, where no part of the path is empty, `.` or `..`. */
const PLAIN_PATH = /^([^:]+):((?:(?!\.\.?\/)[^/]+\/)*(?!\.\.?$)[^/]+)$/;

export function isRefName(ref: string): boolean {
  return !FORBIDDEN_IN_REF.test(ref);
}

/**
 * A real bare repository. Objects and refs are written straight to disk in git's formats, and remembered:
 * with a process for each write, benchmarks would measure the sandbox.
 */
export class GitStore {
  readonly #objects = new Map<string, GitObject>();
  readonly #refs = new Map<string, string>();
  /** A mirror's objects are not in memory, so a walk over them would start a process at each step. */
  readonly borrows: boolean;

  constructor(
    readonly dir: string,
    defaultBranch: string,
    borrowFrom?: string,
  ) {
    this.borrows = borrowFrom !== undefined;
    mkdirSync(join(dir, "objects/info"), { recursive: true });
    mkdirSync(join(dir, "refs"));
    writeFileSync(join(dir, "HEAD"), `ref: ${HEADS}${defaultBranch}\n`);
    writeFileSync(join(dir, "config"), "[core]\n\tbare = true\n");
    if (borrowFrom !== undefined) {
      writeFileSync(join(dir, "objects/info/alternates"), `${resolve(borrowFrom, "objects")}\n`);
    }
  }

  get refs(): ReadonlyMap<string, string> {
    return this.#refs;
  }

  /** Deletes the ref when `id` is undefined. */
  setRef(ref: string, id: string | undefined): void {
    if (id === undefined) this.#refs.delete(ref);
    else this.#refs.set(ref, id);
    const lines = [...this.#refs].map(([name, target]) => `${target} ${name}\n`);
    writeFileSync(join(this.dir, "packed-refs"), lines.join(""));
  }

  run(args: readonly string[], input = ""): Buffer {
    return execFileSync("git", [`--git-dir=${this.dir}`, ...args], {
      input,
      stdio: "pipe",
      maxBuffer: Infinity,
      env: { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" },
    });
  }

  write(type: "blob" | "tree" | "commit", content: Buffer): string {
    const stored = Buffer.concat([Buffer.from(`${type} ${content.length}\0`), content]);
    const id = createHash("sha1").update(stored).digest("hex");
    const folder = join(this.dir, "objects", id.slice(0, 2));
    const file = join(folder, id.slice(2));
    if (!existsSync(file)) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(file, deflateSync(stored, { level: 1 }));
    }
    this.#objects.set(id, { id, type, content });
    return id;
  }

  /** `name` is an id, a branch or any other revision, such as `main:docs/index.md`. */
  read(name: string): GitObject | undefined {
    return this.readAll([name])[0];
  }

  /** Starts at most one process, however many names there are. */
  readAll(names: readonly string[]): (GitObject | undefined)[] {
    const known = names.map((name) => this.#recall(name) ?? this.#recallPath(name));
    const fetched = this.#fetch(names.filter((name, at) => !known[at] && !/[\n\0]/.test(name)));
    return names.map((name, at) => (known[at] === "absent" ? undefined : (known[at] ?? fetched.get(name))));
  }

  #recall(name: string): GitObject | undefined {
    return this.#objects.get(this.#refs.get(HEADS + name) ?? name);
  }

  /** Undefined when only git can tell. */
  #recallPath(name: string): GitObject | "absent" | undefined {
    const [, revision = "", path = ""] = PLAIN_PATH.exec(name) ?? [];
    const commit = this.#recall(revision);
    // Git prefers a tag to a branch of the same name.
    if (commit?.type !== "commit" || this.#refs.has(`refs/tags/${revision}`)) return undefined;
    const [, root = ""] = commit.content.toString().split(/\s/, 2);
    let entry: Child = { mode: MODES.folder, id: root };
    for (const part of path.split("/")) {
      if (entry.mode !== MODES.folder) return "absent";
      const tree = this.#objects.get(entry.id);
      if (!tree) return undefined;
      const child = parseChildren(tree.content).get(part);
      if (!child) return "absent";
      entry = child;
    }
    return this.#objects.get(entry.id);
  }

  #fetch(names: readonly string[]): Map<string, GitObject> {
    const found = new Map<string, GitObject>();
    if (names.length === 0) return found;
    const output = this.run(["cat-file", "--batch"], `${names.join("\n")}\n`);
    let at = 0;
    for (const name of names) {
      const end = output.indexOf("\n", at);
      const [, id, type, size] = /^([0-9a-f]{40}) (\w+) (\d+)$/.exec(output.toString("utf8", at, end)) ?? [];
      at = end + 1;
      if (id === undefined || type === undefined) continue;
      const object = { id, type, content: Buffer.from(output.subarray(at, at + Number(size))) };
      at += object.content.length + 1;
      this.#objects.set(id, object);
      found.set(name, object);
    }
    return found;
  }
}
