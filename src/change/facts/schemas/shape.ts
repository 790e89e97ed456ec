import { isMapping } from "../../../text/yaml.ts";
import { child, entriesOf, itemsOf, targetOf, textOf, type Located } from "./located.ts";

/** A schema with its references followed and its `allOf`, `anyOf` and `oneOf` merged. */
export interface Shape {
  /** The same for every reference to one definition. */
  readonly identity: string;
  readonly types: readonly string[];
  readonly properties: ReadonlyMap<string, Located>;
  readonly required: ReadonlySet<string>;
  readonly values: ReadonlyMap<string, Located>;
  /** The schema of a list's items or of a map's values. */
  readonly element?: Located;
  readonly defaultValue?: Located;
  readonly isDeprecated: boolean;
}

export function shapeOf(schema: Located): Shape {
  const parts = partsOf(schema, ["allOf", "anyOf", "oneOf"]);
  const binding = partsOf(schema, ["allOf"]);
  const under = (key: string, from = parts): Located[] =>
    from.map((part) => child(part, key)).filter(({ value }) => value !== undefined);
  const listed = (key: string, from = parts): Located[] => from.flatMap((part) => itemsOf(part, key));
  const texts = (nodes: readonly Located[]): string[] => nodes.flatMap((node) => textOf(node) ?? []);
  return {
    identity: [...under("properties"), ...under("items"), ...under("additionalProperties")]
      .map(({ keyPath }) => keyPath.join("/"))
      .join(),
    types: [...new Set(texts([...under("type"), ...listed("type")]))].sort(),
    properties: new Map(under("properties").flatMap(entriesOf)),
    required: new Set(texts(listed("required", binding))),
    values: new Map([...listed("enum"), ...under("const")].map((node) => [textOf(node) ?? "", node])),
    element: [...under("items"), ...under("additionalProperties")].find(({ value }) => isMapping(value)),
    defaultValue: under("default", binding)[0],
    isDeprecated: under("deprecated", binding).some(({ value }) => value === true),
  };
}

function partsOf(schema: Located, combiners: readonly string[]): Located[] {
  // A map visits what is added during its own iteration, and a cycle adds nothing.
  const parts = new Map([[schema.value, schema]]);
  for (const part of parts.values()) {
    for (const next of [targetOf(part), ...combiners.flatMap((key) => itemsOf(part, key))]) {
      if (next && !parts.has(next.value)) parts.set(next.value, next);
    }
  }
  return [...parts.values()];
}
