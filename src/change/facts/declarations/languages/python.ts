import type { Node } from "web-tree-sitter";
import { CONSTRUCTOR, type Found, type Parameter } from "../declaration.ts";
import { childrenOf, field, nameOf, parameterAt, typeText } from "../nodes.ts";

const CONDITIONAL = /^(if_statement|try_statement|(elif|else|except)_clause|block)$/;

/** Other modules with a leading underscore often hold the very things that their package re-exports. */
const PRIVATE_PACKAGE = /(^|\/)_(internal|private|vendor)\//;

export function pythonDeclarations(root: Node, path: string): Found[] {
  const lists = childrenOf(root, "expression_statement").filter(({ text }) => text.startsWith("__all__"));
  const listed = lists.flatMap((list) => list.descendantsOfType("string_content")).map(({ text }) => text);
  const found = declarationsIn(root, false);
  if (PRIVATE_PACKAGE.test(path)) return found.map((one) => ({ ...one, isPublic: false }));
  if (listed.length === 0) return found;
  return found.map((one) => ({ ...one, isPublic: listed.includes(one.name) }));
}

function declarationsIn(block: Node | undefined, inClass: boolean): Found[] {
  return childrenOf(block).flatMap((node): Found[] => {
    if (CONDITIONAL.test(node.type)) return declarationsIn(node, inClass);
    if (node.type === "import_from_statement") return imports(node);
    if (node.type === "expression_statement" || node.type === "type_alias_statement") {
      return assignment(childrenOf(node, "assignment")[0] ?? node, inClass);
    }
    return definition(node, inClass);
  });
}

function definition(node: Node, inClass: boolean): Found[] {
  const defined = field(node, "definition") ?? node;
  if (!/^(class|function)_definition$/.test(defined.type)) return [];
  const name = nameOf(defined);
  const body = field(defined, "body");
  const decorators = childrenOf(node, "decorator")
    .map(({ text }) => text)
    .join("\n");
  const common = { node, name, isPublic: !name.startsWith("_"), marks: `${decorators}\n${notices(body)}` };
  if (defined.type === "class_definition") {
    return [{ ...common, subject: "type", members: declarationsIn(body, true) }];
  }
  const type = typeText(field(defined, "return_type"));
  if (/^@[\w.]*property$/m.test(decorators)) return [{ ...common, subject: "field", type }];
  // The property, or the implementation, speaks for these.
  if (/^@(\w+\.(setter|deleter)|(\w+\.)?overload)$/m.test(decorators)) {
    return [{ ...common, subject: "method", isPublic: false }];
  }
  const hasReceiver = inClass && !decorators.includes("@staticmethod");
  const parameters = parametersOf(defined).filter(
    ({ variadic }, index) => !hasReceiver || index > 0 || variadic,
  );
  if (inClass && name === "__init__") {
    return [{ ...common, subject: "method", name: CONSTRUCTOR, isPublic: true, parameters }];
  }
  return [{ ...common, subject: inClass ? "method" : "function", parameters, type }];
}

/** An indented notice, or a warning under a condition, deprecates one argument and not the whole. */
function notices(body: Node | undefined): string {
  const statements = childrenOf(body, "expression_statement").map(({ text }) => text);
  const margin = (body?.startPosition.column ?? 0) + 1;
  const docstring = /^r?["']/.test(statements[0] ?? "") ? (statements[0] ?? "") : "";
  const notice = docstring.search(new RegExp(`^( {0,${margin}}|""")(\\.\\. deprecated::|Deprecated:)`, "m"));
  const warnings = statements.filter((text) => /^(warnings\.)?warn\(/.test(text));
  return [notice < 0 ? "" : docstring.slice(notice), ...warnings].join("\n");
}

function parametersOf(definition: Node): Parameter[] {
  const nodes = childrenOf(field(definition, "parameters"));
  const star = nodes.findIndex(({ text }) => text.startsWith("*"));
  return nodes.map((node, index) =>
    parameterAt(node, {
      name: /^\**([\p{L}\w]*)/u.exec(node.text)?.[1] ?? "",
      type: field(node, "type"),
      value: field(node, "value"),
      optional: node.type.endsWith("_separator"),
      variadic: /^\*+\w/.test(node.text),
      byName: star >= 0 && index > star,
    }),
  );
}

function assignment(node: Node, inClass: boolean): Found[] {
  const name = field(node, "left")?.text ?? "";
  if (!/^\w+$/.test(name)) return [];
  const value = field(node, "right");
  // A module's lower-case variables are its working state, such as a logger, unless they are aliases.
  const isOffered = inClass || /^[A-Z]/.test(name) || value?.type === "identifier";
  const isTypeVariable = /^(\w+\.)?(TypeVar|ParamSpec)/.test(field(value, "function")?.text ?? "");
  const isPublic = isOffered && !isTypeVariable && !name.startsWith("_");
  const subject = inClass ? "field" : /^[A-Z].*[a-z]/.test(name) ? "type" : "constant";
  return [{ node, subject, name, isPublic, value, type: typeText(field(node, "type")) }];
}

/** An imported name can still be imported from here, so it survives. */
function imports(statement: Node): Found[] {
  return statement.childrenForFieldName("name").map((node) => ({
    node,
    subject: "constant",
    name: (field(node, "alias") ?? node).text,
    isPublic: false,
    value: field(node, "name") ?? node,
  }));
}
