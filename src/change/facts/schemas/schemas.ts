import type { ChangedFile } from "../../change.ts";
import { readDocument } from "../document.ts";
import type { Fact } from "../fact.ts";
import { child, entriesOf, rootOf, textOf, type Located } from "./located.ts";
import { diffOpenApi } from "./openapi.ts";
import { diffSchemas, type SchemaFact } from "./schema-diff.ts";

const DATA_FILE = /\.(json|ya?ml)$/i;
const SCHEMA_NAME = /schema\.\w+$/i;
const MARKER =
  /\b(?:openapi|swagger)["']?\s*:\s*["']?[23]|\$schema["']?\s*:\s*["']?https?:\/\/json-schema\.org/;

/** A structural diff of an OpenAPI or JSON Schema file. Undefined for any other, and for one that cannot be read. */
export function schemaFacts(file: ChangedFile): Fact[] | undefined {
  if (!DATA_FILE.test(file.path)) return undefined;
  if (!SCHEMA_NAME.test(file.path) && !MARKER.test(file.after ?? file.before ?? "")) return undefined;
  const before = readSide(file.status === "added" ? "{}" : file.before, file.previousPath);
  const after = readSide(file.status === "removed" ? "{}" : file.after, file.path);
  if (!before || !after) return undefined;

  const has = (...keys: string[]): boolean =>
    [before, after].some((root) => keys.some((key) => child(root, key).value !== undefined));
  const isApi = has("openapi", "swagger");
  if (!isApi && !has("$schema", "properties", "$defs", "definitions")) return undefined;
  const facts = isApi ? diffOpenApi(before, after) : diffJsonSchema(before, after, file.path);
  return distinct(facts).map((fact) => ({
    ...fact,
    file: fact.side === "before" ? file.previousPath : file.path,
  }));
}

function readSide(text: string | undefined, path: string): Located | undefined {
  const document = text === undefined ? undefined : readDocument(text, path);
  return document && rootOf(document);
}

/** Definitions are compared on their own only in a file that is nothing else. */
function diffJsonSchema(before: Located, after: Located, path: string): SchemaFact[] {
  const isLibrary = ["properties", "$ref", "items", "allOf", "anyOf", "oneOf"].every(
    (key) => child(after, key).value === undefined,
  );
  const definitions = (isLibrary ? ["$defs", "definitions"] : []).flatMap((section) =>
    entriesOf(child(after, section)).map(([name, node]) => ({
      name,
      owner: name,
      before: child(child(before, section), name),
      after: node,
    })),
  );
  const whole = { name: textOf(child(after, "title")) ?? path, owner: undefined, before, after };
  return diffSchemas(
    [whole, ...definitions].map(({ name, owner, ...sides }) => ({
      ...sides,
      position: { subject: "type", name, owner, direction: "input" },
    })),
  );
}

/** One fact for a line that many routes or keys share, breaking if it is for any of them. */
function distinct(facts: readonly SchemaFact[]): SchemaFact[] {
  const byPlace = new Map<string, SchemaFact>();
  for (const fact of facts) {
    const key = [
      fact.event,
      fact.line,
      fact.subject === "constant" ? fact.name : fact.name.replace(/^.*\./, ""),
    ].join(" ");
    const known = byPlace.get(key);
    if (!known || (fact.breaking && !known.breaking)) byPlace.set(key, fact);
  }
  return [...byPlace.values()];
}
