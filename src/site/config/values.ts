import { posix } from "node:path";
import { parse, TomlError } from "smol-toml";
import { Failure } from "../../failure.ts";
import { parseYaml, Tagged } from "../../text/yaml.ts";

export type Table = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Tagged);
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function tableOf(value: unknown): Table {
  return isTable(value) ? value : {};
}

/** `!ENV [NAME, fallback]` stands for its fallback: the environment of the site's build is unknown. */
function withoutEnv(value: unknown): unknown {
  if (!(value instanceof Tagged) || value.tag !== "!ENV") return value;
  return isList(value.value) && value.value.length > 1 ? value.value.at(-1) : undefined;
}

export function textOf(value: unknown): string | undefined {
  const plain = withoutEnv(value);
  return typeof plain === "string" ? plain : undefined;
}

/** MkDocs reads YAML 1.1, where `yes`, `no`, `on` and `off` are booleans. */
export function flagOf(value: unknown): boolean | undefined {
  const plain = withoutEnv(value);
  if (typeof plain !== "string") return typeof plain === "boolean" ? plain : undefined;
  if (/^(true|yes|on)$/i.test(plain)) return true;
  return /^(false|no|off)$/i.test(plain) ? false : undefined;
}

export function isToml(path: string): boolean {
  return posix.extname(path) === ".toml";
}

export function parseSiteYaml(text: string, path: string): ReturnType<typeof parseYaml> {
  return parseYaml(text.replace(/^\uFEFF+/, ""), path, { customTags: true, duplicateKeys: "last-wins" });
}

/** The settings that one config file holds itself. */
export function parseConfig(text: string, path: string): Table {
  const value = isToml(path) ? parseProject(text, path) : parseSiteYaml(text, path).value;
  if (value === undefined || value === null || isTable(value)) return tableOf(value);
  throw new Failure(
    `\`${path}\` is not a site config. It must hold settings such as \`site_name: My docs\`.`,
  );
}

function parseProject(text: string, path: string): unknown {
  try {
    const document = parse(text.replace(/^\uFEFF+/, ""));
    return document.project ?? document;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const [reason = ""] = error.message.split("\n");
    throw new Failure(`\`${path}\`, line ${error.line}: ${reason}. Correct the TOML there.`);
  }
}
