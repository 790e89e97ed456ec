import type { Node } from "web-tree-sitter";
import { CONSTRUCTOR, type Found, type Parameter } from "../declaration.ts";
import { childrenOf, field, nameOf, parameterAt, tidy, typeText } from "../nodes.ts";

const TYPE = /^(class|struct|interface|enum|record|delegate)_declaration$/;

export function csharpDeclarations(root: Node): Found[] {
  return membersOf(root, false);
}

function membersOf(body: Node | undefined, isOpen: boolean): Found[] {
  return childrenOf(body).flatMap((node) => {
    if (node.type.startsWith("preproc_")) return membersOf(node, isOpen);
    if (node.type === "namespace_declaration") return membersOf(field(node, "body"), false);
    return node.type.endsWith("_declaration") ? declarationsAt(node, isOpen) : [];
  });
}

/** `isOpen` is for the members of interfaces and enums, which are public unless they say otherwise. */
function declarationsAt(node: Node, isOpen: boolean): Found[] {
  const modifiers = childrenOf(node, "modifier").map(({ text }) => text);
  const has = (...words: string[]): boolean => words.some((word) => modifiers.includes(word));
  const isVisible = has("public", "protected") || (isOpen && !has("internal"));
  const common = {
    node,
    name: nameOf(node),
    // An override offers nothing that the type it comes from does not.
    isPublic: isVisible && !has("private", "override"),
    marks: childrenOf(node, "attribute_list")
      .map(({ text }) => text)
      .join("\n"),
    type: typeText(field(node, "returns") ?? field(node, "type")),
  };
  if (TYPE.test(node.type)) return [typeAt({ ...common, subject: "type" })];
  switch (node.type) {
    case "method_declaration":
      return [{ ...common, subject: "method", parameters: parametersOf(node) }];
    case "constructor_declaration":
      return [{ ...common, subject: "method", name: CONSTRUCTOR, parameters: parametersOf(node) }];
    case "property_declaration":
    case "event_declaration":
    case "enum_member_declaration": {
      const value = field(node, "value");
      const isComputed = value?.type === "arrow_expression_clause";
      return [{ ...common, subject: "field", value: isComputed ? value.lastNamedChild : value }];
    }
    case "field_declaration":
    case "event_field_declaration": {
      const [variables] = childrenOf(node, "variable_declaration");
      return childrenOf(variables, "variable_declarator").map((one) => ({
        ...common,
        subject: has("const") ? "constant" : "field",
        name: nameOf(one),
        type: typeText(field(variables, "type")),
        value: initialValue(one),
      }));
    }
    default:
      return [];
  }
}

function typeAt(type: Found): Found {
  const { node } = type;
  const parameters = parametersOf(node);
  if (node.type === "delegate_declaration") return { ...type, parameters };
  const primary = childrenOf(node, "parameter_list").map((list): Found => {
    return { node: list, subject: "method", name: CONSTRUCTOR, isPublic: true, parameters };
  });
  const members = membersOf(field(node, "body"), /^(interface|enum)/.test(node.type));
  return { ...type, members: [...primary, ...members] };
}

function parametersOf(node: Node): Parameter[] {
  const [list] = childrenOf(node, "parameter_list");
  const parameters = childrenOf(list, "parameter").map((one) =>
    parameterAt(one, { name: nameOf(one), type: field(one, "type"), value: initialValue(one) }),
  );
  // The grammar gives a `params` array no node of its own.
  const [rest, type] = [field(list, "name"), field(list, "type")];
  if (!rest || !type) return parameters;
  const text = `params ${tidy(type.text)} ${rest.text}`;
  return [...parameters, parameterAt(rest, { name: rest.text, type, text, variadic: true })];
}

function initialValue(node: Node): Node | undefined {
  return node.children.find(({ type }) => type === "=")?.nextNamedSibling ?? undefined;
}
