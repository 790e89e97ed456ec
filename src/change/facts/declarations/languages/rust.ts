import type { Node } from "web-tree-sitter";
import type { Found, Parameter } from "../declaration.ts";
import { childrenOf, field, nameOf, parameterAt, textAbove, typeText } from "../nodes.ts";

/** A trait's items and an enum's variants take no `pub`: they are as public as their owner. */
type Scope = "module" | "type" | "open-type";

const HIDDEN = /^#\[(doc\(hidden\)|cfg\(test\))\]/m;

export function rustDeclarations(root: Node): Found[] {
  return itemsIn(root, "module");
}

function itemsIn(body: Node | undefined, scope: Scope): Found[] {
  return childrenOf(body).flatMap((node) => (node.type === "attribute_item" ? [] : itemsAt(node, scope)));
}

function itemsAt(node: Node, scope: Scope): Found[] {
  if (node.type === "use_declaration") return reexports(node);
  const marks = textAbove(node);
  const isHidden = HIDDEN.test(marks);
  const isPublic = !isHidden && (scope === "open-type" || isMarkedPublic(node));
  // In Rust only the attribute deprecates, whatever a comment says.
  const common = { node, name: nameOf(node), isPublic, marks: /^#\[deprecated[^]*/m.exec(marks)?.[0] };
  const body = field(node, "body");
  const type = field(node, "type");
  switch (node.type) {
    case "mod_item":
      return itemsIn(body, "module").map((item) => ({ ...item, isPublic: isPublic && item.isPublic }));
    case "impl_item": {
      const owner = (field(type, "type") ?? type)?.text.split("::").at(-1);
      return itemsIn(body, "type").map((item) => ({ ...item, owner, isPublic: !isHidden && item.isPublic }));
    }
    case "function_item":
    case "function_signature_item":
      return [
        {
          ...common,
          subject: scope === "module" ? "function" : "method",
          parameters: parametersOf(node),
          type: withoutLifetimes(typeText(field(node, "return_type"))),
        },
      ];
    case "struct_item":
    case "union_item":
      return [{ ...common, subject: "type", members: itemsIn(body, "type") }];
    case "enum_item":
    case "trait_item":
      return [{ ...common, subject: "type", members: itemsIn(body, "open-type") }];
    case "type_item":
      return [{ ...common, subject: "type", value: type }];
    case "enum_variant":
      return [{ ...common, subject: "field", value: field(node, "value"), members: itemsIn(body, scope) }];
    case "field_declaration":
      return [{ ...common, subject: "field", type: withoutLifetimes(typeText(type)) }];
    case "const_item":
    case "static_item":
      return [
        {
          ...common,
          subject: "constant",
          type: withoutLifetimes(typeText(type)),
          value: field(node, "value"),
        },
      ];
    case "macro_definition":
      return [{ ...common, subject: "function", isPublic: !isHidden && marks.includes("#[macro_export") }];
    default:
      return [];
  }
}

function isMarkedPublic(node: Node): boolean {
  return childrenOf(node, "visibility_modifier")[0]?.text === "pub";
}

function parametersOf(node: Node): Parameter[] {
  return childrenOf(field(node, "parameters"), "parameter")
    .map((one) => parameterAt(one, { name: field(one, "pattern")?.text ?? "", type: field(one, "type") }))
    .filter(({ name }) => name !== "self")
    .map((one) => ({ ...one, type: withoutLifetimes(one.type) }));
}

/** Callers never write them. */
function withoutLifetimes(type: string | undefined): string | undefined {
  return type?.replace(/<'\w+(, '\w+)*>| \+ '\w+|'\w+(, | )?/g, "");
}

function reexports(node: Node): Found[] {
  if (!isMarkedPublic(node)) return [];
  return node
    .descendantsOfType("identifier")
    .filter((name) => name.nextSibling?.type !== "::")
    .map((name) => ({
      node: name,
      subject: "constant",
      name: name.text,
      isPublic: false,
      value: name.previousSibling?.type === "as" ? field(name.parent, "path") : name,
    }));
}
