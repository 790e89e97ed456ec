import type { Node } from "web-tree-sitter";
import type { Found, Parameter } from "../declaration.ts";
import { childrenOf, field, nameOf, parameterAt, textAbove, typeText } from "../nodes.ts";

export function goDeclarations(root: Node, path: string): Found[] {
  const found = childrenOf(root).flatMap(declarationsAt);
  const isProgram = childrenOf(root, "package_clause")[0]?.lastNamedChild?.text === "main";
  const isImportable = !isProgram && !/(^|\/)internal\//.test(path);
  return isImportable ? found : found.map((one) => ({ ...one, isPublic: false }));
}

function declarationsAt(node: Node): Found[] {
  switch (node.type) {
    case "function_declaration":
    case "method_declaration":
    case "method_elem":
      return [callable(node)];
    case "type_declaration":
    case "const_declaration":
    case "var_declaration":
    case "var_spec_list":
      return childrenOf(node)
        .flatMap(declarationsAt)
        .map((one, _, all) => (all.length === 1 && !one.marks ? { ...one, marks: textAbove(node) } : one));
    case "type_alias":
      return [{ ...named(node), subject: "type", value: field(node, "type") }];
    case "type_spec": {
      const type = field(node, "type");
      const body = childrenOf(type, "field_declaration_list")[0] ?? type;
      return [{ ...named(node), subject: "type", members: childrenOf(body).flatMap(declarationsAt) }];
    }
    case "const_spec":
    case "var_spec":
    case "field_declaration":
      return namesOf(node).map((name, index) => ({
        ...named(node, name),
        subject: node.type === "field_declaration" ? "field" : "constant",
        type: typeText(field(node, "type")),
        value: childrenOf(field(node, "value"))[index],
      }));
    default:
      return [];
  }
}

function named(node: Node, name = nameOf(node)): Omit<Found, "subject"> {
  return { node, name, isPublic: isExported(name), marks: textAbove(node) };
}

function callable(node: Node): Found {
  const owner = field(node, "receiver")?.descendantsOfType("type_identifier")[0]?.text;
  return {
    ...named(node),
    subject: node.type === "function_declaration" ? "function" : "method",
    owner,
    isPublic: isExported(nameOf(node)) && (owner === undefined || isExported(owner)),
    parameters: childrenOf(field(node, "parameters")).flatMap(parametersAt),
    type: resultOf(field(node, "result")),
  };
}

/** The names of results are nothing to a caller. */
function resultOf(result: Node | undefined): string | undefined {
  if (result?.type !== "parameter_list") return typeText(result);
  const types = childrenOf(result)
    .flatMap(parametersAt)
    .map(({ type }) => type);
  return types.length === 1 ? types[0] : `(${types.join(", ")})`;
}

function parametersAt(node: Node): Parameter[] {
  const names = namesOf(node);
  const parts = { type: field(node, "type"), variadic: node.type === "variadic_parameter_declaration" };
  if (names.length <= 1) return [parameterAt(node, { ...parts, name: nameOf(node) })];
  return names.map((name, index) =>
    parameterAt(node, {
      ...parts,
      name,
      text: index < names.length - 1 ? name : `${name} ${typeText(parts.type) ?? ""}`,
    }),
  );
}

function namesOf(node: Node): string[] {
  return node.childrenForFieldName("name").flatMap(({ isNamed, text }) => (isNamed ? text : []));
}

function isExported(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}
