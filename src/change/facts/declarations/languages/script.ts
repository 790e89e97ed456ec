import type { Node } from "web-tree-sitter";
import { CONSTRUCTOR, type Found, type Parameter } from "../declaration.ts";
import { childrenOf, field, hasToken, nameOf, parameterAt, textAbove, typeText } from "../nodes.ts";

const FUNCTION = /^(arrow_function|(generator_)?function(_declaration|_expression|_signature)?)$/;
const TYPE = /^((abstract_)?class(_declaration)?|(interface|enum|type_alias)_declaration)$/;
const METHOD = /^(abstract_)?method_(definition|signature)$/;
const FIELD = /^((public_)?field_definition|property_(signature|identifier)|enum_assignment)$/;
const HIDDEN = /@(internal|private)\b/;

/** The declarations of a TypeScript or JavaScript file, whether or not they are exported. */
export function declarationsAt(node: Node, isExported: boolean, marks: string): Found[] {
  if (node.type !== "lexical_declaration" && node.type !== "variable_declaration") {
    const isDeclaration = FUNCTION.test(node.type) || TYPE.test(node.type);
    return isDeclaration && nameOf(node) ? [binding(node, nameOf(node), node, isExported, marks)] : [];
  }
  return childrenOf(node)
    .filter((one) => field(one, "name")?.type === "identifier")
    .map((one) => binding(one, nameOf(one), field(one, "value"), isExported, marks));
}

/** A name for a function, a type or any other value. */
export function binding(
  node: Node,
  name: string,
  bound: Node | undefined,
  isExported: boolean,
  marks: string,
): Found {
  const common = { node, name, marks, isPublic: isExported && !HIDDEN.test(marks) };
  const value = /^(as|satisfies)_expression$/.test(bound?.type ?? "") ? childrenOf(bound)[0] : bound;
  if (value && FUNCTION.test(value.type)) return { ...common, subject: "function", ...signatureOf(value) };
  if (!value || !TYPE.test(value.type)) {
    return { ...common, subject: "constant", value, type: typeText(field(node, "type")) };
  }
  const meaning = field(value, "value");
  const bodies = meaning?.type === "intersection_type" ? childrenOf(meaning) : [meaning];
  const members = [field(value, "body"), ...bodies.filter((body) => body?.type === "object_type")]
    .flatMap((body) => childrenOf(body))
    .flatMap(membersAt);
  if (members.length > 0) return { ...common, subject: "type", members };
  return { ...common, subject: "type", type: typeText(meaning), value: meaning };
}

function membersAt(node: Node): Found[] {
  if (!METHOD.test(node.type) && !FIELD.test(node.type)) return [];
  const name = (field(node, "name") ?? field(node, "property") ?? node).text.replace(/^["']|["']$/g, "");
  const marks = textAbove(node);
  const isPublic = !/^[#_[]/.test(name) && accessOf(node) !== "private" && !HIDDEN.test(marks);
  const common = { node, name, marks, isPublic };
  const value = field(node, "value");
  if (hasToken(node, "set")) return [{ ...common, subject: "field", isPublic: false }];
  if (hasToken(node, "get")) return [{ ...common, subject: "field", type: signatureOf(node).type }];
  if (value && FUNCTION.test(value.type)) return [{ ...common, subject: "method", ...signatureOf(value) }];
  if (FIELD.test(node.type)) {
    const optional = node.type === "property_signature" ? hasToken(node, "?") : undefined;
    return [{ ...common, subject: "field", value, optional, type: typeText(field(node, "type")) }];
  }
  return [
    { ...common, subject: "method", name: name === "constructor" ? CONSTRUCTOR : name, ...signatureOf(node) },
  ];
}

function accessOf(node: Node): string | undefined {
  return childrenOf(node, "accessibility_modifier")[0]?.text;
}

export function signatureOf(node: Node): Pick<Found, "parameters" | "type"> {
  const only = field(node, "parameter");
  return {
    parameters: (only ? [only] : childrenOf(field(node, "parameters"))).flatMap(parametersAt),
    type: typeText(field(node, "return_type")),
  };
}

function parametersAt(node: Node): Parameter[] {
  const pattern = field(node, "pattern") ?? field(node, "left") ?? node;
  if (pattern.type === "this") return [];
  const parameter = parameterAt(node, {
    name: pattern.type.endsWith("t_pattern") || pattern.type === "array_pattern" ? "" : pattern.text,
    type: field(node, "type"),
    value: field(node, "value") ?? field(node, "right"),
    optional: node.type === "optional_parameter",
    variadic: pattern.type === "rest_pattern",
  });
  if (parameter.variadic) return [{ ...parameter, name: pattern.text.slice("...".length) }];
  return pattern.type === "object_pattern" ? [parameter, ...optionsIn(pattern)] : [parameter];
}

/** The keys of a destructured object are what a caller names. The object's own text already shows them. */
function optionsIn(pattern: Node): Parameter[] {
  return childrenOf(pattern)
    .filter(({ type }) => type !== "rest_pattern")
    .map((node) =>
      parameterAt(node, {
        name: (field(node, "key") ?? field(node, "left") ?? node).text,
        value: field(field(node, "value") ?? node, "right"),
        text: "",
        optional: true,
        byName: true,
      }),
    );
}
