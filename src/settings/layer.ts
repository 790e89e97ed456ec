import { callWordOf } from "../commands/phrase.ts";
import { Failure } from "../failure.ts";
import { LIMITS, formatBytes } from "../limits.ts";
import { decodeConfig } from "../text/decode.ts";
import { nearest } from "../text/nearest.ts";
import { isMapping, parseYaml, type YamlDocument } from "../text/yaml.ts";
import { OLD_NAMES, SETTING_KEYS } from "./schema.ts";
import { asWritten } from "./values.ts";

/** What one settings file says. */
export interface Layer {
  /** Valid values, as written, by dotted key. A key that is left empty is absent, so the layer below decides. */
  readonly values: ReadonlyMap<string, unknown>;
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
}

export interface LayerPolicy {
  readonly honoursCredentials: boolean;
  readonly needsCallWord: boolean;
}

type Reading =
  | { readonly kind: "value"; readonly key: string; readonly value: unknown }
  | { readonly kind: "problem" | "warning"; readonly message: string };

interface Source extends LayerPolicy {
  readonly path: string;
  readonly document: YamlDocument;
}

const CREDENTIAL = /^llm\.(?:api_key|base_url)$|\.token$/;
const PLACEHOLDER = /\$\{|^\$[A-Z_]+$/;
const KEYS = [...SETTING_KEYS.keys()];
const SECTIONS = new Set(KEYS.map(parentOf));

export function readLayer(bytes: Uint8Array | "too-large", path: string, policy: LayerPolicy): Layer {
  if (bytes === "too-large" || bytes.length > LIMITS.settingsBytes) {
    const problem = `\`${path}\` is larger than the limit of ${formatBytes(LIMITS.settingsBytes)}. Shorten it.`;
    return { values: new Map(), problems: [problem], warnings: [] };
  }
  try {
    const document = parseYaml(decodeConfig(bytes, path), path);
    return toLayer(readSection({ ...policy, path, document }, [], document.value));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { values: salvagePhrase(bytes, path, policy), problems: [error.message], warnings: [] };
  }
}

/** The text of a file that may not decode, good enough to look for keys in. */
export function roughText(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/[\0\uFEFF\uFFFD]/g, "");
}

/** Without the phrase, the comment that should be told of the broken file would not be recognised. */
function salvagePhrase(bytes: Uint8Array, path: string, policy: LayerPolicy): Layer["values"] {
  const written = /^trigger_phrase *:(.*)$/m.exec(roughText(bytes))?.[1]?.split(" #")[0] ?? "";
  const value = written.trim().replace(/^["']|["']$/g, "");
  const document = parseYaml(JSON.stringify({ trigger_phrase: value }), path);
  return toLayer(readSection({ ...policy, path, document }, [], document.value)).values;
}

function toLayer(readings: readonly Reading[]): Layer {
  const values = new Map<string, unknown>();
  for (const reading of readings) {
    if (reading.kind !== "value") continue;
    const newName = OLD_NAMES.get(reading.key);
    if (newName === undefined || !values.has(newName)) values.set(newName ?? reading.key, reading.value);
  }
  const messages = (kind: "problem" | "warning"): string[] =>
    readings.flatMap((reading) => (reading.kind === kind ? [reading.message] : []));
  return { values, problems: messages("problem"), warnings: messages("warning") };
}

function readSection(source: Source, keyPath: readonly string[], value: unknown): Reading[] {
  if (value === undefined || value === null) return [];
  if (!isMapping(value)) return [note("problem", source, keyPath, explainSection(keyPath.join(".")))];
  return Object.entries(value).flatMap(([name, child]) => {
    const childPath = [...keyPath, name];
    const isSection = name !== "" && SECTIONS.has(childPath.join("."));
    return (isSection ? readSection : readKey)(source, childPath, child);
  });
}

function readKey(source: Source, keyPath: readonly string[], raw: unknown): Reading[] {
  const key = keyPath.join(".");
  const schema = SETTING_KEYS.get(OLD_NAMES.get(key) ?? key);
  const say = (kind: "problem" | "warning", text: string): Reading[] => [
    note(kind, source, keyPath, `\`${key}\` ${text}.`),
  ];
  if (!schema) return key.startsWith("x-") ? [] : [note("warning", source, keyPath, explainUnknown(key))];

  const value = asWritten(source.document, keyPath, raw);
  if (value === null || value === "") return [];
  if (CREDENTIAL.test(key) && !source.honoursCredentials) {
    return say("warning", "is ignored: keys, tokens and endpoints come from the environment. Remove it");
  }
  if (isPlaceholder(value)) {
    if (CREDENTIAL.test(key) || key.startsWith("source_repo.")) return [];
    return say(
      "warning",
      "is ignored: variables are not expanded. Write the value itself, or remove the key",
    );
  }
  const parsed = schema.safeParse(value);
  if (!parsed.success) return say("problem", parsed.error.issues[0]?.message ?? "is not valid");
  if (key === "trigger_phrase" && source.needsCallWord && callWordOf(String(parsed.data)) === undefined) {
    return say("problem", "needs a word that starts with `@` or `/`, as in `/docs for`");
  }
  return [{ kind: "value", key, value }];
}

function isPlaceholder(value: unknown): boolean {
  return [value].flat().some((item) => typeof item === "string" && PLACEHOLDER.test(item));
}

function note(
  kind: "problem" | "warning",
  source: Source,
  keyPath: readonly string[],
  text: string,
): Reading {
  return { kind, message: `\`${source.path}\`, line ${source.document.lineOf(keyPath) ?? 1}: ${text}` };
}

function explainSection(section: string): string {
  if (section === "") return "the file must hold `key: value` lines, such as `rules_path: rules`.";
  const example = KEYS.find((key) => parentOf(key) === section) ?? "";
  return `\`${section}\` must hold keys, such as \`${nameOf(example)}: …\`, indented on the lines below it.`;
}

function explainUnknown(key: string): string {
  // A token pasted in the wrong place can become a key.
  const shown = /^[a-z_. -]{1,100}\d{0,2}$/i.test(key) ? `\`${key}\`` : "this key";
  const meant = likelyKey(key);
  return `${shown} is not a setting, and is ignored. ${meant ? `Did you mean \`${meant}\`?` : "Remove it."}`;
}

/** A like name beside the key, else the same name in another section: a slip of indentation. */
function likelyKey(key: string): string | undefined {
  const known = [...KEYS, ...SECTIONS];
  const siblings = known.filter((other) => parentOf(other) === parentOf(key));
  const [sibling] = nearest(nameOf(key), siblings.map(nameOf), 1);
  const name = sibling ?? nameOf(key);
  return [...siblings, ...known].find((other) => nameOf(other) === name);
}

function parentOf(key: string): string {
  return key.slice(0, Math.max(0, key.lastIndexOf(".")));
}

function nameOf(key: string): string {
  return key.slice(key.lastIndexOf(".") + 1);
}
