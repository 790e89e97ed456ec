import type { Node } from "web-tree-sitter";
import { CONSTRUCTOR, type Found, type Parameter } from "../declaration.ts";
import { childrenOf, field, hasToken, nameOf, parameterAt, textAbove, typeText } from "../nodes.ts";

const TYPE = /^(class|interface|enum|record|annotation_type)_declaration$/;

export function javaDeclarations(root: Node): Found[] {
  return membersOf(root, false);
}

function membersOf(body: Node | undefined, inInterface: boolean): Found[] {
  return childrenOf(body).flatMap((node) => declarationsAt(node, inInterface));
}

function declarationsAt(node: Node, inInterface: boolean): Found[] {
  const [modifiers] = childrenOf(node, "modifiers");
  const has = (word: string): boolean => modifiers !== undefined && hasToken(modifiers, word);
  const common = {
    node,
    name: nameOf(node),
    isPublic: has("public") || has("protected") || (inInterface && !has("private")),
    marks: `${textAbove(node)}\n${modifiers?.text ?? ""}`,
    type: typeText(field(node, "type")),
  };
  if (TYPE.test(node.type)) {
    const components = childrenOf(field(node, "parameters")).map((one): Found => {
      const type = typeText(field(one, "type"));
      return { node: one, subject: "field", name: nameOf(one), isPublic: true, type };
    });
    const members = membersOf(field(node, "body"), /^(interface|annotation)/.test(node.type));
    return [{ ...common, subject: "type", members: [...components, ...members] }];
  }
  switch (node.type) {
    case "enum_body_declarations":
      return membersOf(node, false);
    case "method_declaration": {
      // An override offers nothing that the type it comes from does not.
      const isPublic = common.isPublic && !modifiers?.text.includes("@Override");
      return [{ ...common, subject: "method", isPublic, parameters: parametersOf(node) }];
    }
    case "constructor_declaration":
      return [{ ...common, subject: "method", name: CONSTRUCTOR, parameters: parametersOf(node) }];
    case "enum_constant":
    case "annotation_type_element_declaration":
      return [{ ...common, subject: "field", isPublic: true, value: field(node, "value") }];
    case "field_declaration":
    case "constant_declaration":
      return node.childrenForFieldName("declarator").map((one) => ({
        ...common,
        subject: inInterface || (has("static") && has("final")) ? "constant" : "field",
        name: nameOf(one),
        value: field(one, "value"),
      }));
    default:
      return [];
  }
}

function parametersOf(node: Node): Parameter[] {
  return childrenOf(field(node, "parameters"), "formal_parameter", "spread_parameter").map((one) =>
    parameterAt(one, {
      name: nameOf(childrenOf(one, "variable_declarator")[0] ?? one),
      type: childrenOf(one).find(({ type }) => type !== "modifiers"),
      variadic: one.type === "spread_parameter",
    }),
  );
}
