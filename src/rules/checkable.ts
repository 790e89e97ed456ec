import type { z } from "zod";
import { asWritten, choice, flag, listOf, text, wholeNumber } from "../settings/values.ts";
import { nearest } from "../text/nearest.ts";
import { isMapping, type YamlDocument } from "../text/yaml.ts";
import type { CheckableRules } from "./rules.ts";

export interface RulesFile {
  readonly name: string;
  readonly path: string;
  readonly document: YamlDocument;
}

/** A value and where it was written. */
interface Field {
  readonly file: RulesFile;
  readonly keyPath: readonly string[];
  readonly value: unknown;
}

const KNOWN_KEYS = [
  "sentence_max_words",
  "heading_style",
  "required_sections",
  "preferred_terms",
  "banned_terms",
  "create_new_files",
] as const;

const PAIR_FORM = 'must be pairs written as `"config": "configuration"`';

/** Lists from several files add up. For a single value, the last file wins. */
export function readCheckable(files: readonly RulesFile[]): {
  checkable: CheckableRules;
  warnings: string[];
} {
  const fields = files.flatMap(topFields);
  const reader = new FieldReader();
  for (const field of fields) reader.checkSpelling(field);
  const named = (key: (typeof KNOWN_KEYS)[number]): Field[] =>
    fields.filter((field) => nameOf(field) === key);
  const list = (from: Field[]): string[] => [...new Set(reader.values(from, listOf(text())).flat())];
  const checkable = {
    sentenceMaxWords: reader.values(named("sentence_max_words"), wholeNumber(1, 1000)).at(-1),
    headingStyle: reader.values(named("heading_style"), choice(["sentence_case", "title_case"])).at(-1),
    requiredSections: list(named("required_sections")),
    preferredTerms: new Map(named("preferred_terms").flatMap((field) => reader.pairs(field))),
    bannedTerms: list(named("banned_terms")),
    allowsNewPages: named("create_new_files").every((field) => reader.allowsNewPages(field)),
  };
  return { checkable, warnings: reader.warnings };
}

/** Rules may have any shape, so a value that code cannot use is a warning: the model still reads it. */
class FieldReader {
  readonly warnings: string[] = [];

  values<Value>(fields: readonly Field[], schema: z.ZodType<Value>): Value[] {
    return fields.flatMap((field) => {
      if (field.value === null) return [];
      const parsed = schema.safeParse(asWritten(field.file.document, field.keyPath, field.value));
      if (parsed.success) return [parsed.data];
      this.#warn(field, parsed.error.issues[0]?.message ?? "is not valid");
      return [];
    });
  }

  pairs(field: Field): [string, string][] {
    const maps = Array.isArray(field.value) ? childrenOf(field) : [field];
    if (maps.some(({ value }) => value !== null && !isMapping(value))) this.#warn(field, PAIR_FORM);
    return maps
      .flatMap(childrenOf)
      .flatMap((pair) =>
        this.values([pair], text()).map((term): [string, string] => [nameOf(pair).trim(), term]),
      )
      .filter(([old, preferred]) => old !== "" && old !== preferred);
  }

  /** Exceptions are prose that only the model can weigh. Were code to forbid every page, none could apply. */
  allowsNewPages(field: Field): boolean {
    const parts = (name: string): Field[] => childrenOf(field).filter((part) => nameOf(part) === name);
    const [allowed = true] = this.values(isMapping(field.value) ? parts("allowed") : [field], flag());
    return allowed || parts("exceptions").some(({ value }) => namesAnException(value));
  }

  checkSpelling(field: Field): void {
    const name = nameOf(field);
    const [meant] = nearest(name, KNOWN_KEYS, 1);
    const isSlip = meant !== undefined && meant !== name && Math.abs(meant.length - name.length) <= 2;
    if (isSlip) this.#warn(field, `may be meant as \`${meant}\``);
  }

  #warn(field: Field, text: string): void {
    const { file, keyPath } = field;
    this.warnings.push(
      `\`${file.path}\`, line ${file.document.lineOf(keyPath) ?? 1}: \`${keyPath.join(".")}\` ${text}. ` +
        "As it stands, the model reads it but code does not check it.",
    );
  }
}

function namesAnException(value: unknown): boolean {
  if (typeof value === "string") return !/^(?:|no|none)$/i.test(value.trim());
  return typeof value === "object" && value !== null && Object.values(value).some(namesAnException);
}

/** The keys at the top of a file, and those under a key named like the file. */
function topFields(file: RulesFile): Field[] {
  return childrenOf({ file, keyPath: [], value: file.document.value }).flatMap((field) =>
    nameOf(field).toLowerCase() === file.name.toLowerCase() ? [field, ...childrenOf(field)] : [field],
  );
}

function childrenOf({ file, keyPath, value }: Field): Field[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).map(([key, child]: [string, unknown]) => ({
    file,
    keyPath: [...keyPath, key],
    value: child,
  }));
}

function nameOf(field: Field): string {
  return field.keyPath.at(-1) ?? "";
}
