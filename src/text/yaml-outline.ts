import { EVENT_ID, SCALAR_STYLE, YAMLException, getScalarValue } from "js-yaml";
import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from "js-yaml";
import { LIMITS } from "../limits.ts";

export type KeyPath = readonly PropertyKey[];

/** Where a value was written, and how large it is once aliases are expanded. */
export interface OutlineNode {
  readonly line: number;
  readonly text?: string;
  readonly children?: ReadonlyMap<string, OutlineNode>;
  readonly isList?: boolean;
  readonly size: number;
  readonly depth: number;
}

/** Aliases cost the parser nothing, but whoever walks or prints the value pays for every copy. */
const MAX_ALIASED_CHARS = 4 * LIMITS.rulesBytes;

export function findNode(root: OutlineNode | undefined, keyPath: KeyPath): OutlineNode | undefined {
  return keyPath.reduce((node, key) => node && childOf(node, String(key)), root);
}

function childOf(node: OutlineNode, key: string): OutlineNode | undefined {
  return (
    node.children?.get(key) ??
    basesOf(node)
      .map((base) => childOf(base, key))
      .find((child) => child !== undefined)
  );
}

/** Merged keys stand where their `<<` does. */
export function keysOf(node: OutlineNode | undefined): string[] {
  if (!node?.children) return [];
  return [
    ...new Set(
      [...node.children.keys()].flatMap((key) => (key === "<<" ? basesOf(node).flatMap(keysOf) : key)),
    ),
  ];
}

function basesOf(node: OutlineNode): OutlineNode[] {
  const merged = node.children?.get("<<");
  if (!merged) return [];
  return merged.isList ? [...(merged.children?.values() ?? [])] : [merged];
}

/** The one document's outline, and its events with every key marked as text, so that `7.10:` keeps its zero. */
export function outline(source: string, events: readonly Event[]): { root?: OutlineNode; events: Event[] } {
  const reader = new OutlineReader(source, events);
  return { root: reader.readRoot(), events: reader.events };
}

class OutlineReader {
  readonly events: Event[];
  readonly #source: string;
  readonly #anchors = new Map<string, OutlineNode | "open">();
  #next = 0;
  #offset = 0;
  #line = 1;
  #aliasedChars = 0;

  constructor(source: string, events: readonly Event[]) {
    this.#source = source;
    this.events = [...events];
  }

  readRoot(): OutlineNode | undefined {
    let root: OutlineNode | undefined;
    while (this.events[this.#next++]?.type === EVENT_ID.DOCUMENT) {
      for (const node of this.#readUntilEnd(false)) {
        if (node.text === "") continue;
        if (root)
          this.#refuse("this belongs to a second YAML document. Remove the `---` line that starts it.");
        root = node;
      }
    }
    return root;
  }

  #readUntilEnd(hasKeys: boolean): OutlineNode[] {
    const nodes: OutlineNode[] = [];
    for (;;) {
      const event = this.events[this.#next++];
      if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return nodes;
      if (hasKeys && nodes.length % 2 === 0 && event.type === EVENT_ID.SCALAR) this.#keepAsText(event);
      nodes.push(event.type === EVENT_ID.ALIAS ? this.#readAlias(event) : this.#readAnchored(event));
    }
  }

  #keepAsText(key: ScalarEvent): void {
    if (key.style === SCALAR_STYLE.PLAIN && /^[\w.+~-]+$/.test(getScalarValue(this.#source, key))) {
      this.events[this.#next - 1] = { ...key, style: SCALAR_STYLE.SINGLE_QUOTED };
    }
  }

  #readAnchored(event: ScalarEvent | SequenceEvent | MappingEvent): OutlineNode {
    const anchor = this.#source.slice(event.anchorStart, event.anchorEnd);
    if (anchor) this.#anchors.set(anchor, "open");
    const node = event.type === EVENT_ID.SCALAR ? this.#readScalar(event) : this.#readCollection(event);
    if (anchor) this.#anchors.set(anchor, node);
    return node;
  }

  #readScalar(event: ScalarEvent): OutlineNode {
    const text = getScalarValue(this.#source, event);
    return {
      line: this.#moveTo(Math.max(event.valueStart, event.tagStart)),
      text,
      size: text.length + 1,
      depth: 0,
    };
  }

  #readCollection(event: SequenceEvent | MappingEvent): OutlineNode {
    const line = this.#moveTo(event.start);
    const isList = event.type === EVENT_ID.SEQUENCE;
    const nodes = this.#readUntilEnd(!isList);
    const children = new Map<string, OutlineNode>();
    for (const [index, node] of nodes.entries()) {
      const key = index % 2 === 1 ? nodes[index - 1] : undefined;
      if (isList) children.set(String(index), node);
      else if (key) children.set(key.text ?? "", { ...node, line: key.line });
    }
    const size = nodes.reduce((sum, node) => sum + node.size, 1);
    const depth = nodes.reduce((deepest, node) => Math.max(deepest, node.depth), 0) + 1;
    if (depth > LIMITS.yamlDepth) this.#refuse("nesting exceeded maxDepth");
    return { line, children, isList, size, depth };
  }

  #readAlias(event: AliasEvent): OutlineNode {
    const line = this.#moveTo(event.anchorStart);
    const target = this.#anchors.get(this.#source.slice(event.anchorStart, event.anchorEnd));
    if (target === undefined) this.#refuse("unidentified alias");
    if (target === "open") this.#refuse("this alias is inside its own anchor. Write the value out.");
    this.#aliasedChars += target.size;
    if (this.#aliasedChars > MAX_ALIASED_CHARS)
      this.#refuse("aliases expand past the limit. Use fewer of them.");
    return { ...target, line };
  }

  /** Events come in the order of the text, so lines are counted once. */
  #moveTo(offset: number): number {
    for (; this.#offset < offset; this.#offset++) {
      if (this.#source[this.#offset] === "\n") this.#line++;
    }
    return this.#line;
  }

  #refuse(reason: string): never {
    YAMLException.throwAt(this.#source, this.#offset, reason);
  }
}
