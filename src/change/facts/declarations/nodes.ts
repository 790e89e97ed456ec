import type { Node } from "web-tree-sitter";
import type { Parameter } from "./declaration.ts";

export function field(node: Node | null | undefined, name: string): Node | undefined {
  return node?.childForFieldName(name) ?? undefined;
}

export function nameOf(node: Node): string {
  return field(node, "name")?.text ?? "";
}

/** Named children, less comments, and only of the given types when there are any. */
export function childrenOf(node: Node | null | undefined, ...types: string[]): Node[] {
  return (node?.namedChildren ?? []).filter(({ type }) =>
    types.length > 0 ? types.includes(type) : !type.endsWith("comment"),
  );
}

export function hasToken(node: Node, token: string): boolean {
  return node.children.some(({ type }) => type === token);
}

export function lineOf(node: Node): number {
  return node.startPosition.row + 1;
}

/** The comments, attributes and decorators that stand directly above a node. */
export function textAbove(node: Node): string {
  const texts: string[] = [];
  let below = node;
  for (let above = node.previousNamedSibling; above; above = above.previousNamedSibling) {
    const isAttached = above.type.endsWith("comment")
      ? above.endPosition.row >= below.startPosition.row - 1
      : above.type === "attribute_item" || above.type === "decorator";
    if (!isAttached) break;
    texts.push(above.text.trimEnd());
    below = above;
  }
  return texts.reverse().join("\n");
}

const STRING_OR_GAP = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|(?:\s|(?<=\s)(?:\/\/|# ).*|\/\*.*?\*\/)+/g;

/** On one line, without comments or the spaces and commas that wrapping adds. */
export function tidy(text: string): string {
  return text
    .replace(STRING_OR_GAP, (_, quoted?: string) => quoted ?? "\0")
    .replace(/([([<])\0|,?\0([)\]])/g, "$1$2")
    .replaceAll("\0", " ")
    .trim();
}

export function typeText(node: Node | undefined): string | undefined {
  return node && tidy(node.text).replace(/^: ?/, "");
}

export function parameterAt(
  node: Node,
  parts: Partial<Omit<Parameter, "type" | "value">> & { name: string; type?: Node; value?: Node },
): Parameter {
  const { type, value, optional = false, variadic = false } = parts;
  return {
    text: tidy(node.text),
    line: lineOf(node),
    ...parts,
    type: typeText(type),
    value: value && tidy(value.text),
    optional: optional || variadic || value !== undefined,
  };
}
