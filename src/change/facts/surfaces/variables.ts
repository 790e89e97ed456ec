import type { Node } from "web-tree-sitter";
import { assignedName, type CallFinder } from "./calls.ts";
import { literalOf, pick, stringOf, stringsOf } from "./expressions.ts";
import type { Field } from "./fields.ts";
import type { Declared } from "./surface.ts";

const VARIABLE = /^[A-Z][A-Z\d_]+$/;
const ENV_WORD = /(?:^|[^a-zA-Z]|[gG]et|[a-z](?=E))(?:env|Env|ENV)(?:iron(?:ment)?|IRONMENT|vars?)?(?![a-z])/;
/** These hand a variable to another program, or to a test. */
const WRITES = /^(set|put|unset|remove|delete|add|with|insert|stub|env$|envs$|env_remove)/i;

const LITERAL = String.raw`"[^"\n]*"|'[^'\n]*'|\d+\b|true|false`;
const LOOKUP = new RegExp(
  String.raw`\b(?:env|environ|ENV)(?:\??\.([A-Z][A-Z\d_]+)\b|\[["']([A-Z][A-Z\d_]+)["']\])(?!\s*=[^=])(?:\s*(?:\?\?|\|\|)\s*(${LITERAL}))?`,
  "g",
);
const NAMING =
  /\b(\w+)(?:\s*:\s*&(?:'static )?str|\s*:\s*string| string)?\s*[=:]\s*(?:\[\]string\{|\[)?["']([A-Z][A-Z\d_]+)["']/g;
const DESTRUCTURED = /\{([^{}]{1,600})\}\s*=\s*process\.env\b/g;

export function variablesIn(
  path: string,
  text: string,
  root: Node,
  findCalls: CallFinder,
  fields: readonly Field[],
): Declared[] {
  const at = (index: number, name: string, more: Partial<Declared> = {}): Declared[] => {
    const node = root.descendantForIndex(index);
    if (!node || /comment|string/.test(node.type)) return [];
    return [{ ...more, subject: "env", name, line: node.startPosition.row + 1 }];
  };
  const namings = [...text.matchAll(NAMING)];
  const constants = new Map(namings.map(({ 1: binding = "", 2: name = "" }) => [binding, name]));
  const isAboutVariables = ENV_WORD.test(path.replace(/^.*\//, ""));
  return [
    ...namings.flatMap(({ 1: binding = "", 2: name = "", index }) => {
      const holdsName = ENV_WORD.test(binding) || isAboutVariables;
      const isAttribute = /^env_?(vars?)?$/i.test(binding);
      const isValue = !name.includes("_") && !isAttribute;
      return holdsName && !isValue ? at(index, name, isAttribute ? {} : { binding }) : [];
    }),
    ...readByCalls(findCalls, constants),
    ...[...text.matchAll(LOOKUP)].flatMap(({ 1: member, 2: key = "", 3: fallback, index }) =>
      at(index, member ?? key, { defaultValue: literalOf(fallback) }),
    ),
    ...[...text.matchAll(DESTRUCTURED)].flatMap(({ 1: names = "", index }) =>
      [...names.matchAll(/(?<=^\s*|,\s*)[A-Z][A-Z\d_]+\b/g)].flatMap((name) =>
        at(index + 1 + name.index, name[0]),
      ),
    ),
    ...fields.flatMap(taggedVariable),
  ];
}

function readByCalls(findCalls: CallFinder, constants: ReadonlyMap<string, string>): Declared[] {
  return findCalls(ENV_WORD).flatMap((call): Declared[] => {
    const isOptionsVariable = call.name === "env" && call.positional.length === 1;
    if (WRITES.test(call.name) && !isOptionsVariable) return [];
    const written = call.positional[0] ?? pick(call, "key", "name") ?? "";
    const name = stringOf(written) ?? constants.get(written.replace(/^.*[.:]/, ""));
    if (!name || !VARIABLE.test(name)) return [];
    const fallback = call.positional[1] ?? pick(call, "default", "defaultvalue", "unwrapor");
    return [
      {
        subject: "env",
        name,
        defaultValue: literalOf(fallback),
        binding: assignedName(call),
        line: call.line,
      },
    ];
  });
}

function taggedVariable({ marks, name: binding, line }: Field): Declared[] {
  const name = stringsOf((marks.get("env") ?? marks.get("envconfig"))?.positional[0])[0]?.split(",")[0];
  const defaultValue = stringOf((marks.get("envdefault") ?? marks.get("default"))?.positional[0]);
  return name && VARIABLE.test(name) ? [{ subject: "env", name, defaultValue, binding, line }] : [];
}
