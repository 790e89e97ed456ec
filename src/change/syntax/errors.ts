import type { Node } from "web-tree-sitter";

export interface LineRange {
  readonly firstLine: number;
  readonly lastLine: number;
}

/** The lines that the parser could not make sense of. */
export function errorsIn(root: Node): LineRange[] {
  const errors: LineRange[] = [];
  const pending = root.hasError ? [root] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.isError || node.isMissing) {
      errors.push({ firstLine: node.startPosition.row + 1, lastLine: node.endPosition.row + 1 });
    } else {
      for (const child of node.children) if (child.hasError) pending.push(child);
    }
  }
  return errors;
}
