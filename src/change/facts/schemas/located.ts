import { isMapping, type YamlDocument } from "../../../text/yaml.ts";

/** A value of a document, and the way to it. The value is undefined where the document has none. */
export interface Located {
  readonly document: YamlDocument;
  readonly keyPath: readonly string[];
  readonly value: unknown;
}

const MAX_REFERENCE_HOPS = 16;

export function rootOf(document: YamlDocument): Located {
  return { document, keyPath: [], value: document.value };
}

export function child({ document, keyPath, value }: Located, key: string): Located {
  const holds = typeof value === "object" && value !== null && Object.hasOwn(value, key);
  return { document, keyPath: [...keyPath, key], value: holds ? Reflect.get(value, key) : undefined };
}

/** A mapping's values by key, or a list's by index. */
export function entriesOf(parent: Located): [string, Located][] {
  const { value } = parent;
  return isMapping(value) || Array.isArray(value)
    ? Object.keys(value).map((key) => [key, child(parent, key)])
    : [];
}

export function itemsOf(parent: Located, key: string): Located[] {
  return entriesOf(child(parent, key)).map(([, item]) => item);
}

/** A single value as text. */
export function textOf({ value }: Located): string | undefined {
  if (typeof value === "string") return value;
  return value === undefined || (typeof value === "object" && value !== null)
    ? undefined
    : JSON.stringify(value);
}

/** What a local `$ref` points at. Other files and hosts are never read. */
export function targetOf(node: Located): Located | undefined {
  const reference = textOf(child(node, "$ref"));
  if (!reference?.startsWith("#")) return undefined;
  const keys = reference.split("/").slice(1);
  return keys
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"))
    .reduce(child, rootOf(node.document));
}

export function resolved(node: Located, hops = MAX_REFERENCE_HOPS): Located {
  const target = hops > 0 ? targetOf(node) : undefined;
  return target ? resolved(target, hops - 1) : node;
}

export function lineOf({ document, keyPath }: Located): number {
  return document.lineOf(keyPath) ?? 1;
}
