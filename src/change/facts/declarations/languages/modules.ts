import type { Node } from "web-tree-sitter";
import type { Found } from "../declaration.ts";
import { childrenOf, field, nameOf, textAbove } from "../nodes.ts";
import { binding, declarationsAt, signatureOf } from "./script.ts";

const COMMON_JS = /^(?:module\.exports|exports)(?:\.([\w$]+))?$/;

/** What a TypeScript or JavaScript module declares, and which of that it exports, in either module system. */
export function moduleDeclarations(root: Node | undefined, isAmbient = false): Found[] {
  const statements = childrenOf(root);
  const locals = statements.flatMap((node) => statementAt(node, isAmbient, textAbove(node)));
  const exported = statements.flatMap(exportsAt).flatMap((one) => {
    const targets = locals.filter(({ name }) => name === one.value?.text);
    return targets.length > 0
      ? targets.map((local) => ({
          ...local,
          name: one.name,
          isPublic: true,
          marks: one.marks || local.marks,
        }))
      : [one];
  });
  const names = new Set(exported.map(({ name }) => name));
  return [...locals.filter(({ name }) => !names.has(name)), ...exported];
}

function statementAt(node: Node, isExported: boolean, marks: string): Found[] {
  switch (node.type) {
    case "export_statement":
      return childrenOf(node).flatMap((child) => statementAt(child, true, marks));
    case "ambient_declaration":
    case "expression_statement":
      return childrenOf(node).flatMap((child) => statementAt(child, isExported, marks));
    case "module":
      return moduleDeclarations(field(node, "body"), true);
    case "internal_module": {
      const members = moduleDeclarations(field(node, "body"), node.parent?.type === "ambient_declaration");
      return [{ node, subject: "type", name: nameOf(node), isPublic: isExported, marks, members }];
    }
    default:
      return declarationsAt(node, isExported, marks);
  }
}

/** Exports that stand apart from a declaration. */
function exportsAt(statement: Node): Found[] {
  if (statement.type === "expression_statement") return commonJsExports(statement);
  if (statement.type !== "export_statement") return [];
  const listed = childrenOf(childrenOf(statement, "export_clause")[0]).map((node) => {
    const alias = field(node, "alias")?.text ?? "default";
    // What is only passed on is reported where it is declared.
    return {
      ...exportOf(node, alias === "default" ? nameOf(node) : alias, field(node, "name")),
      isPublic: false,
    };
  });
  return [...listed, ...childrenOf(statement, "identifier").map((node) => exportOf(node, node.text, node))];
}

function commonJsExports(statement: Node): Found[] {
  const [assignment] = childrenOf(statement, "assignment_expression");
  const target = COMMON_JS.exec(field(assignment, "left")?.text ?? "");
  let value = field(assignment, "right");
  while (value?.type === "assignment_expression") value = field(value, "right");
  if (!target || !value) return [];
  if (target[1] !== undefined) return [exportOf(statement, target[1], value)];
  if (value.type !== "object") {
    const name = value.type === "identifier" ? value.text : nameOf(value);
    return name ? [exportOf(statement, name, value)] : [];
  }
  return childrenOf(value, "pair", "shorthand_property_identifier", "method_definition").map((node) =>
    node.type === "method_definition"
      ? { ...exportOf(node, nameOf(node), undefined), subject: "function", ...signatureOf(node) }
      : exportOf(node, (field(node, "key") ?? node).text.replace(/["']/g, ""), field(node, "value") ?? node),
  );
}

function exportOf(node: Node, name: string, value: Node | undefined): Found {
  return binding(node, name, value, true, textAbove(node));
}
