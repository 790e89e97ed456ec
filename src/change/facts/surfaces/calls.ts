import type { Node } from "web-tree-sitter";
import { argumentsOf, listAt, normalKey, type Arguments } from "./expressions.ts";

/** A call, a construction or an attribute. Chained calls and initializers count as named arguments. */
export interface Call extends Arguments {
  /** The end of what is called: `os.Getenv`, `.option`, `Option`. */
  readonly callee: string;
  readonly name: string;
  readonly line: number;
  readonly node: Node;
  /** What stands before the call on its line. */
  readonly lead: string;
}

const CALLS = [
  "call",
  "call_expression",
  "new_expression",
  "invocation_expression",
  "method_invocation",
  "object_creation_expression",
  "implicit_object_creation_expression",
  "constructor_initializer",
  "composite_literal",
  "attribute",
  "annotation",
  "marker_annotation",
];
const ARGUMENT_LISTS = ["attribute_argument_list", "argument_list", "literal_value"];
const CALLEE = /((?:\w|\??\.|::|\(\)(?=\.))*\w)\s*(?:(?:::)?<[^()]*>)?\s*$/;
const CHAINED = /^(?:\s|\/\/.*\n)*(?:\.\s*(\w+)\s*\(|\{(?=\s*\w+\s*=))/;
/** In a chain, these start the next declaration. */
const NEXT_DECLARATION = /^(add)?(required)?(option|argument|arg|command|positional|route)s?$/i;
const MAX_CHAINED = 20;
const LOOK_AROUND = 200;

/** The calls of one file whose callee matches. Each is read only when asked for. */
export type CallFinder = (callee: RegExp) => Call[];

export function callsIn(root: Node, text: string): CallFinder {
  const sites = root.descendantsOfType(CALLS).flatMap((node) => {
    const isPropertyAccess = node.type === "attribute" && root.type === "module";
    const list = isPropertyAccess ? undefined : argumentListOf(node);
    const start = list?.startIndex ?? node.endIndex;
    const head = text.slice(Math.max(node.startIndex, start - LOOK_AROUND / 2), start);
    const written = node.type.startsWith("implicit") ? declaredType(node) : head;
    const callee = isPropertyAccess ? undefined : CALLEE.exec(written)?.[1];
    return callee ? [{ node, list, callee }] : [];
  });
  return (pattern) =>
    sites
      .filter(({ callee }) => pattern.test(callee))
      .map(({ node, list, callee }) => ({
        ...(list ? chainAt(text, list.startIndex) : argumentsOf([])),
        callee,
        name: /\w+$/.exec(callee)?.[0] ?? callee,
        line: (list?.firstNamedChild ?? list ?? node).startPosition.row + 1,
        node,
        lead: text.slice(Math.max(0, node.startIndex - LOOK_AROUND), node.startIndex).replace(/^[^]*\n/, ""),
      }));
}

/** C# leaves the type out of `Option<int> jobs = new("--jobs")`. */
function declaredType(node: Node): string {
  const holder = node.parent?.type === "variable_declarator" ? node.parent.parent : node.parent;
  return holder?.childForFieldName("type")?.text ?? "";
}

function argumentListOf(node: Node): Node | undefined {
  return (
    node.childForFieldName("arguments") ??
    node.namedChildren.find((child) => ARGUMENT_LISTS.includes(child.type))
  );
}

function chainAt(text: string, start: number): Arguments {
  const first = listAt(text, start);
  const { positional, named: own } = argumentsOf(first.items);
  const named = new Map(own);
  let end = first.end;
  for (let count = 0; count < MAX_CHAINED; count++) {
    const link = CHAINED.exec(text.slice(end, end + LOOK_AROUND));
    if (!link || NEXT_DECLARATION.test(link[1] ?? "")) break;
    const next = listAt(text, end + link[0].length - 1);
    const pairs = link[1]
      ? [[normalKey(link[1]), next.items[0] ?? "true"] as const]
      : argumentsOf(next.items).named;
    for (const [key, value] of pairs) if (!named.has(key)) named.set(key, value);
    end = next.end;
  }
  return { positional, named };
}

/** The variable that a call's result is assigned to. */
export function assignedName({ lead }: Call): string | undefined {
  return /(\w+)\s*(?::[^=]*)?=\s*$/.exec(lead)?.[1];
}

export function enclosing(node: Node, type: RegExp): Node | undefined {
  let parent = node.parent;
  while (parent && !type.test(parent.type)) parent = parent.parent;
  return parent ?? undefined;
}

export function nameOf(node: Node | undefined): string | undefined {
  return node?.childForFieldName("name")?.text;
}

/** The function or method that a decorator or an attribute is on. */
export function decoratedBy({ node }: Call): Node | undefined {
  const holder = node.parent;
  if (holder?.type === "decorator") return holder.parent?.childForFieldName("definition") ?? undefined;
  if (holder?.type === "attribute_item") return holder.nextNamedSibling ?? undefined;
  return /attribute|annotation/.test(node.type) ? enclosing(node, /_declaration$/) : undefined;
}
