import {
  CORE_SCHEMA,
  YAMLException,
  constructFromEvents,
  defineMappingTag,
  defineScalarTag,
  defineSequenceTag,
  mapTag,
  mergeTag,
  seqTag,
  timestampTag,
  type TagDefinition,
} from "js-yaml";
import { Failure } from "../failure.ts";
import { findNode, keysOf, outline, type KeyPath } from "./yaml-outline.ts";
import { explainSyntax, readEvents } from "./yaml-syntax.ts";

export interface YamlDocument {
  /** YAML 1.2 values, so `yes` is text. Keys stay as written. Undefined when the file holds nothing. */
  readonly value: unknown;
  /** The line, from 1, of a key or a list item. */
  lineOf(keyPath: KeyPath): number | undefined;
  /** A single value's text before it was given a type: "7.10" where `value` has 7.1. */
  sourceOf(keyPath: KeyPath): string | undefined;
  /** A mapping's keys in the order written, which `value` loses for keys that look like numbers. */
  keysOf(keyPath: KeyPath): string[];
}

export interface YamlOptions {
  /** Reads tags such as `!ENV` and `!!python/name:` as `Tagged`, instead of refusing them. */
  readonly customTags?: boolean;
  readonly duplicateKeys?: "refuse" | "last-wins";
}

/** A value under a tag that only its own program could resolve. Nothing is run or looked up. */
export class Tagged {
  /** As written: `!ENV`, `!!python/name:pymdownx.emoji.to_svg`. */
  readonly tag: string;
  readonly value: unknown;

  constructor(tag: string, value: unknown) {
    this.tag = tag.replace(STANDARD_PREFIX, "!!");
    this.value = value;
  }
}

const STANDARD_PREFIX = "tag:yaml.org,2002:";
const PLAIN_SCHEMA = CORE_SCHEMA.withTags(mergeTag, { ...timestampTag, implicit: false });
const TAGGED_SCHEMA = PLAIN_SCHEMA.withTags(inertTags("!"), inertTags(STANDARD_PREFIX));

export function parseYaml(text: string, path: string, options: YamlOptions = {}): YamlDocument {
  try {
    const { source, events: written } = readEvents(text);
    const { root, events } = outline(source, written);
    const documents = constructFromEvents(events, {
      source,
      schema: options.customTags ? TAGGED_SCHEMA : PLAIN_SCHEMA,
      json: options.duplicateKeys === "last-wins",
    });
    return {
      value: documents.find((document) => document !== null),
      lineOf: (keyPath) => findNode(root, keyPath)?.line,
      sourceOf: (keyPath) => findNode(root, keyPath)?.text,
      keysOf: (keyPath) => keysOf(findNode(root, keyPath)),
    };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const line = (error.mark?.line ?? 0) + 1;
    const nearby = text
      .split(/\r\n?|\n/, line)
      .slice(-2)
      .join("\n");
    throw new Failure(`\`${path}\`, line ${line}: ${explainSyntax(error.reason, nearby)}`);
  }
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function inertTags(prefix: string): TagDefinition[] {
  const shared = { matchByTagPrefix: true, identify: () => false };
  return [
    defineScalarTag(prefix, { ...shared, resolve: (text, _isExplicit, tag) => new Tagged(tag, text) }),
    defineSequenceTag(prefix, {
      ...shared,
      create: (tag) => ({ tag, items: seqTag.create(tag) }),
      addItem: ({ items }, item, index) => seqTag.addItem(items, item, index),
      finalize: ({ tag, items }) => new Tagged(tag, items),
    }),
    defineMappingTag(prefix, {
      ...shared,
      create: (tag) => ({ tag, pairs: mapTag.create(tag) }),
      addPair: ({ pairs }, key, value) => mapTag.addPair(pairs, key, value),
      has: ({ pairs }, key) => mapTag.has(pairs, key),
      finalize: ({ tag, pairs }) => new Tagged(tag, pairs),
      keys: ({ value }) => (isMapping(value) ? mapTag.keys(value) : []),
      get: ({ value }, key) => (isMapping(value) ? mapTag.get(value, key) : null),
    }),
  ];
}
