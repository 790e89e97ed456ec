import type { Node } from "web-tree-sitter";
import type { Language } from "../../syntax/parse.ts";
import { qualified, type Declaration, type Found } from "./declaration.ts";
import { deprecationIn } from "./deprecation.ts";
import { csharpDeclarations } from "./languages/csharp.ts";
import { goDeclarations } from "./languages/go.ts";
import { javaDeclarations } from "./languages/java.ts";
import { moduleDeclarations } from "./languages/modules.ts";
import { pythonDeclarations } from "./languages/python.ts";
import { rustDeclarations } from "./languages/rust.ts";
import { childrenOf, field, lineOf, tidy } from "./nodes.ts";

type Place = Pick<Declaration, "file" | "fileId" | "family">;

interface Reader {
  readonly family: string;
  readonly read: (root: Node, path: string) => Found[];
}

const SCRIPT: Reader = { family: "script", read: (root) => moduleDeclarations(root) };
const READERS: Readonly<Record<Language, Reader>> = {
  typescript: SCRIPT,
  tsx: SCRIPT,
  javascript: SCRIPT,
  python: { family: "python", read: pythonDeclarations },
  csharp: { family: "csharp", read: csharpDeclarations },
  go: { family: "go", read: goDeclarations },
  rust: { family: "rust", read: rustDeclarations },
  java: { family: "java", read: javaDeclarations },
};

/** A longer value is a table or a template, which no page quotes. */
const MAX_VALUE_LENGTH = 200;

/** Every declaration outside a function's body, public or not. */
export function declarationsIn(language: Language, root: Node, file: string, fileId: string): Declaration[] {
  const { family, read } = READERS[language];
  const found = read(root, file);
  // Rust declares methods apart from their type, and `pub` means nothing on those of a private one.
  const hidden = new Set(found.flatMap((one) => (one.members && !one.isPublic ? one.name : [])));
  const visible = found.map((one) =>
    one.owner && hidden.has(one.owner) ? { ...one, isPublic: false } : one,
  );
  return flatten(visible, { file, fileId, family });
}

function flatten(siblings: readonly Found[], place: Place, parent?: Declaration): Declaration[] {
  return siblings.flatMap(({ node, value, marks = "", members = [], ...traits }, index) => {
    const isShort = value && value.endIndex - value.startIndex <= MAX_VALUE_LENGTH;
    const declaration: Declaration = {
      ...traits,
      ...place,
      owner: parent ? qualified(parent.owner, parent.name) : traits.owner,
      isPublic: traits.isPublic && (parent?.isPublic ?? true),
      value: isShort ? tidy(value.text) : undefined,
      deprecation: deprecationIn(marks),
      text: node.text,
      neighbours: [siblings[index - 1]?.name, siblings[index + 1]?.name],
      line: lineOf(nameNode(node)),
      firstLine: lineOf(node),
      lastLine: node.endPosition.row + 1,
    };
    return [declaration, ...flatten(members, place, declaration)];
  });
}

function nameNode(node: Node): Node {
  const named = field(node, "name") ?? field(field(node, "definition") ?? field(node, "declarator"), "name");
  return named ?? childrenOf(node, "variable_declaration")[0] ?? node;
}
