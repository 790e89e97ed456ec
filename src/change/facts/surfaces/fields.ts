import type { Node } from "web-tree-sitter";
import { nameOf } from "./calls.ts";
import { argumentsOf, listAt, normalKey, type Arguments } from "./expressions.ts";

/** A field or property of a type, with what its attributes, annotations or tags say of it. */
export interface Field extends Marked {
  readonly name: string;
  readonly type: string;
  /** The source of its initial value. */
  readonly value?: string;
  readonly line: number;
  readonly owner: Marked & { readonly name: string; readonly bases: string; readonly node: Node };
}

interface Marked {
  /** Arguments by the attribute's name. An attribute that is repeated has them merged. */
  readonly marks: ReadonlyMap<string, Arguments>;
  readonly comment: string;
}

const OWNERS = ["struct_item", "enum_variant", "type_spec", "class_declaration", "class_definition"];
const FIELD = /^(field_declaration|property_declaration|assignment)$/;

export function fieldsIn(root: Node): Field[] {
  return root.descendantsOfType(OWNERS).flatMap((node) => {
    const members = bodyOf(node)?.namedChildren ?? [];
    if (members.length === 0) return [];
    const bases = node.childForFieldName("superclasses")?.text ?? "";
    const owner = { name: nameOf(node) ?? "", bases, node, ...marksOf(node, precedingNotes(node)) };
    let notes: Node[] = [];
    return members.flatMap((member) => {
      const above = notes;
      notes = isNote(member) ? [...notes, member] : [];
      const field = member.type === "expression_statement" ? member.firstNamedChild : member;
      return field && FIELD.test(field.type) ? (readField(field, above, owner) ?? []) : [];
    });
  });
}

function bodyOf(node: Node): Node | null | undefined {
  if (node.type === "type_spec") return node.childForFieldName("type")?.firstNamedChild;
  return node.childForFieldName("body");
}

function readField(node: Node, notes: readonly Node[], owner: Field["owner"]): Field | undefined {
  const declarator = node.childForFieldName("declarator") ?? node;
  const name = declarator.childForFieldName("name") ?? node.childForFieldName("left");
  if (!name) return undefined;
  return {
    name: name.text.replace(/^r#/, ""),
    type: node.childForFieldName("type")?.text ?? "",
    value: (declarator.childForFieldName("value") ?? node.childForFieldName("right"))?.text,
    line: name.startPosition.row + 1,
    owner,
    ...marksOf(node, notes),
  };
}

function isNote({ type }: Node): boolean {
  return type === "attribute_item" || type.endsWith("comment");
}

function precedingNotes(node: Node): Node[] {
  const notes: Node[] = [];
  for (let note = node.previousNamedSibling; note && isNote(note); note = note.previousNamedSibling) {
    notes.unshift(note);
  }
  return notes;
}

function marksOf(node: Node, notes: readonly Node[]): Marked {
  const holders = [...notes, ...node.namedChildren].filter(({ type }) =>
    /^(attribute_item|attribute_list|modifiers)$/.test(type),
  );
  const items = new Map<string, string[]>();
  for (const { text } of holders.flatMap((holder) => holder.namedChildren)) {
    const [head = "", name = "", bracket] = /^@?(?:\w+(?:\.|::))*(\w+)\s*(\()?/.exec(text) ?? [];
    const listed = bracket ? listAt(text, head.length - 1).items : [];
    items.set(normalKey(name), [...(items.get(normalKey(name)) ?? []), ...listed]);
  }
  const tag = node.childForFieldName("tag")?.text ?? "";
  for (const [, name = "", value = ""] of tag.matchAll(/(\w+):("[^"]*")/g))
    items.set(normalKey(name), [value]);
  const comments = notes.filter(({ type }) => type.endsWith("comment"));
  return {
    marks: new Map([...items].map(([name, listed]) => [name, argumentsOf(listed)])),
    comment: comments.map(({ text }) => text.replace(/^[/*#\s]+/, "").trim()).join(" "),
  };
}

/** The notice on a field that an attribute or its comment deprecates. */
export function deprecationOf({ marks, comment }: Field): string | undefined {
  const mark = marks.get("deprecated") ?? marks.get("obsolete");
  if (mark) return [...mark.positional, ...mark.named.values()].join(" ");
  return /(?:^|[\s([])(?:Deprecated|DEPRECATED)\b(.*)/.exec(comment)?.[1];
}
