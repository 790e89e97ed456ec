import { posix } from "node:path";
import { z } from "zod";
import { isMapping, type YamlDocument } from "../text/yaml.ts";
import type { KeyPath } from "../text/yaml-outline.ts";

// Each kind of value reads the text that a person wrote, so quotes never change its meaning.
// Each message is the repair, and none repeats the value: it may be a secret in the wrong place.

/**
 * A value with its scalars as they were written, so that `7.10` is not 7.1 where text is wanted.
 * A mapping becomes a `Map` in the file's order: an object would move a key such as `7` to the front.
 */
export function asWritten(document: YamlDocument, keyPath: KeyPath, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item, index) => asWritten(document, [...keyPath, index], item));
  if (value === null) return value;
  if (!isMapping(value)) return document.sourceOf(keyPath)?.trim() ?? value;
  const keys = [...new Set([...document.keysOf(keyPath), ...Object.keys(value)])].filter((key) =>
    Object.hasOwn(value, key),
  );
  return new Map(keys.map((key) => [key, asWritten(document, [...keyPath, key], value[key])]));
}

export function flag(): z.ZodType<boolean> {
  const error = "must be `true` or `false`";
  return z.union([z.boolean(), z.stringbool()], { error });
}

export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}, in plain digits`;
  // "12.000" is twelve to some people and twelve thousand to others.
  const read = (value: unknown): unknown => (/\.\d{3}$/.test(String(value)) ? value : readNumber(value));
  return z.preprocess(read, z.int({ error }).min(min, { error }).max(max, { error }));
}

export function characters(): z.ZodType<number> {
  return wholeNumber(1, 10_000_000);
}

export function fileCount(): z.ZodType<number> {
  return wholeNumber(0, 20_000);
}

export function seconds(max: number): z.ZodType<number> {
  const error = `must be a number of seconds from 0 to ${max}, such as \`2.5\`, with no unit`;
  return z.preprocess(readNumber, z.number({ error }).min(0, { error }).max(max, { error }));
}

export function dollars(): z.ZodType<number> {
  const error = "must be a number of dollars, such as `0.50`, with no sign";
  return z.preprocess(readNumber, z.number({ error }).min(0, { error }));
}

export function text(): z.ZodString {
  return z.string({ error: "must be one piece of text" }).min(1, { error: "must not be empty" });
}

export function label(): z.ZodType<string> {
  return text().max(50, { error: "must hold labels of at most 50 characters" });
}

export function choice<const Name extends string>(names: readonly [Name, ...Name[]]): z.ZodType<Name> {
  const error = `must be ${names.map((name) => `\`${name}\``).join(" or ")}`;
  const read = (value: unknown): unknown =>
    typeof value === "string" ? value.toLowerCase().replace(/[ -]/g, "_") : value;
  return z.preprocess(read, z.enum(names, { error }));
}

/** One value stands for a list of one, and an empty item for none. */
export function listOf<Item extends string>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  const read = (value: unknown): unknown => [value].flat().filter((each) => each !== null && each !== "");
  return z.preprocess(read, z.array(item));
}

/** A mapping whose order matters. */
export function pairsOf<Value>(
  key: z.ZodType<string>,
  value: z.ZodType<Value>,
  error: string,
): z.ZodType<[string, Value][]> {
  const read = (written: unknown): unknown => {
    if (written instanceof Map) return [...written];
    return isMapping(written) ? Object.entries(written) : written;
  };
  return z.preprocess(read, z.array(z.tuple([key, value], { error }), { error }));
}

export function recordOf<Value>(
  key: z.ZodType<string>,
  value: z.ZodType<Value>,
  error: string,
): z.ZodType<Record<string, Value>> {
  return pairsOf(key, value, error).transform((pairs) => Object.fromEntries(pairs));
}

/** A path inside a repository, without `./` or a final slash. The root is "". */
export function repoPath(): z.ZodType<string> {
  return text()
    .overwrite((path) => path.replaceAll("\\", "/"))
    .refine((path) => !/^(?:\/|[a-z]:)|\p{Cc}/iu.test(path) && !leavesRepository(path), {
      error: "must be a path inside the repository: no leading `/`, no `..` and no `.git`",
    })
    .transform((path) => posix.normalize(path).replace(/\/$/, "").replace(/^\.$/, ""));
}

export function glob(): z.ZodType<string> {
  return text()
    .max(500, { error: "must hold globs of at most 500 characters" })
    .refine((pattern) => !leavesRepository(pattern), { error: "must hold globs with no `..` and no `.git`" })
    .refine((pattern) => !pattern.startsWith("!"), { error: "must hold globs that do not start with `!`" });
}

function leavesRepository(path: string): boolean {
  return /(?:^|\/)(?:\.\.|\.git)(?:\/|$)/i.test(path);
}

function readNumber(value: unknown): unknown {
  if (typeof value !== "string") return value;
  return /^\+?\.?\d[\d_.]*(?:e[+-]?\d+)?$/i.test(value) ? Number(value.replaceAll("_", "")) : value;
}
