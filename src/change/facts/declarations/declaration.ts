import type { Node } from "web-tree-sitter";
import type { Subject } from "../fact.ts";

/** Every constructor has this name, so that renaming its type does not rename it too. */
export const CONSTRUCTOR = "(constructor)";

export interface Parameter {
  /** Bare, as a caller writes it. Empty where the language lets a parameter go unnamed. */
  readonly name: string;
  /** As it is declared, with its type and default. */
  readonly text: string;
  readonly type?: string;
  readonly value?: string;
  readonly optional: boolean;
  /** Takes any number of arguments. */
  readonly variadic?: boolean;
  /** Never passed by position. */
  readonly byName?: boolean;
  readonly line: number;
}

interface Traits {
  readonly subject: Extract<Subject, "function" | "method" | "type" | "field" | "constant">;
  readonly name: string;
  /** The types that it is declared in or for, joined by dots. */
  readonly owner?: string;
  readonly isPublic: boolean;
  readonly parameters?: readonly Parameter[];
  /** A function's return type, or a field's own. */
  readonly type?: string;
  /** Whether a field may be left out, in a language that says so. */
  readonly optional?: boolean;
}

/** A declaration as a language's reader finds it in the tree. */
export interface Found extends Traits {
  readonly node: Node;
  readonly value?: Node | null;
  /** Its attributes, decorators and documentation, where a deprecation would be stated. */
  readonly marks?: string;
  readonly members?: readonly Found[];
}

/** A declaration as plain data, which outlives the tree. */
export interface Declaration extends Traits {
  readonly value?: string;
  readonly deprecation?: { readonly replacement?: string };
  readonly text: string;
  readonly file: string;
  /** The same on both sides of a renamed file. */
  readonly fileId: string;
  /** Declarations of different languages are never one another's counterpart. */
  readonly family: string;
  /** The names declared just above and below it. */
  readonly neighbours: readonly [string | undefined, string | undefined];
  /** Where its name is. */
  readonly line: number;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** One declaration on both sides of a change. */
export interface Pair {
  readonly before: Declaration;
  readonly after: Declaration;
  readonly uncertain?: boolean;
}

export function qualified(owner: string | undefined, name: string): string {
  return owner ? `${owner}.${name}` : name;
}
