import { z } from "zod";

const node = z.record(z.string(), z.unknown());
type Node = z.infer<typeof node>;

const REFUSED_KEYWORDS = [
  "oneOf",
  "not",
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "multipleOf",
  "minLength",
  "maxLength",
  "maxItems",
];
const MAX_OPTIONAL = 24;
const MAX_UNIONS = 16;

/** Why structured outputs would refuse this JSON Schema, if they would. */
export function schemaFault(root: Node): string | undefined {
  const nodes = descendants(root);
  const properties = nodes.flatMap(propertiesOf);
  if (isRecursive(root, root, [])) return "Recursive schemas are not supported";
  if (properties.filter(({ optional }) => optional).length > MAX_OPTIONAL) {
    return `Schemas contain too many optional parameters (limit: ${MAX_OPTIONAL})`;
  }
  if (properties.filter(({ union }) => union).length > MAX_UNIONS) {
    return `Schemas contain too many parameters with union types (limit: ${MAX_UNIONS})`;
  }
  return nodes.map(nodeFault).find((fault) => fault !== undefined);
}

function nodeFault(schema: Node): string | undefined {
  const keyword = REFUSED_KEYWORDS.find((name) => name in schema);
  if (keyword) return `Property '${keyword}' is not supported`;
  if (Number(schema.minItems) > 1) return "'minItems' values other than 0 or 1 are not supported";
  const isOpen = [schema.type].flat().includes("object") && schema.additionalProperties !== false;
  return isOpen ? "For 'object' type, 'additionalProperties' must be explicitly set to false" : undefined;
}

function asNode(value: unknown): Node {
  return node.safeParse(value).data ?? {};
}

function descendants(schema: Node): Node[] {
  const named = [schema.properties, schema.$defs].flatMap((map) => Object.values(asNode(map)));
  const children = [...named, schema.items, schema.anyOf, schema.allOf].flat().filter(Boolean);
  return [schema, ...children.map(asNode).flatMap(descendants)];
}

function propertiesOf(schema: Node): { optional: boolean; union: boolean }[] {
  return Object.entries(asNode(schema.properties)).map(([name, value]) => ({
    optional: ![schema.required].flat().includes(name),
    union: "anyOf" in asNode(value) || Array.isArray(asNode(value).type),
  }));
}

function isRecursive(root: Node, schema: Node, followed: readonly string[]): boolean {
  return descendants(schema).some(({ $ref }) => {
    if (typeof $ref !== "string") return false;
    const steps = $ref.split("/").slice(1);
    const target = steps.reduce((parent, step) => asNode(parent[step]), root);
    return followed.includes($ref) || isRecursive(root, target, [...followed, $ref]);
  });
}
