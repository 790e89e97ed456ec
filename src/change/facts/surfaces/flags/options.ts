import type { Node } from "web-tree-sitter";
import { assignedName, decoratedBy, enclosing, nameOf, type Call } from "../calls.ts";
import { argumentsOf, inCase, literalOf, pairOf, pick, stringOf, stringsOf } from "../expressions.ts";
import type { Declared } from "../surface.ts";
import { BARE_NAME, commandOf, dashed, detailsOf, noticeIn } from "./details.ts";

/** A whole literal that is nothing but spellings and a placeholder: `-j, --jobs <n>`. */
const SPELLINGS = /^(?:--?[A-Za-z\d][\w.-]*[\s,|/]*)+(?:[=\s]*[<[].*[>\]])?$/;

/** `option("-j, --jobs <n>")`, `add_argument("--jobs")` and their like, which most libraries share. */
export function declaredByCall(call: Call): Declared | undefined {
  if (/^(has|get|is|find|with|remove|lookup|contains|parse)/i.test(call.name)) return undefined;
  const candidates = [...call.positional, pick(call, "names", "name") ?? ""].flatMap((item) =>
    stringsOf(item),
  );
  const spelled = candidates.filter((text) => SPELLINGS.test(text));
  const names =
    spelled.length > 0
      ? spelled.flatMap((text) => text.match(/(?<![\w<[-])--?\w[\w.-]*/g) ?? [])
      : impliedNames(call);
  const name = names.find((each) => each.startsWith("--")) ?? names[0];
  if (!name) return undefined;
  const details = detailsOf(call);
  const help =
    details.help ??
    candidates.find((text) => text.includes(" ") && !SPELLINGS.test(text)) ??
    wordAfterSpellings(call);
  const parameter = typerParameter(call);
  return {
    ...details,
    subject: "flag",
    name,
    aliases: [...names.filter((each) => each !== name), ...details.aliases],
    help,
    deprecated: details.deprecated ?? noticeIn(help),
    defaultValue: details.defaultValue ?? positionalDefault(call, parameter),
    required: details.required || call.name === "requiredOption",
    binding: stringOf(pick(call, "dest")) ?? parameterName(parameter) ?? boundName(call),
    owner: commandOf(call),
    line: call.line,
  };
}

/** The one-word help of `option("--jobs <n>", "workers")`. */
function wordAfterSpellings({ positional }: Call): string | undefined {
  const [first = "", second = ""] = positional.map((argument) => stringOf(argument));
  return SPELLINGS.test(first) && /^\p{L}+$/u.test(second) ? second : undefined;
}

/** Libraries that add the dashes themselves, known by the rest of the declaration. */
function impliedNames(call: Call): string[] {
  const parameter = parameterName(typerParameter(call));
  if (parameter) return [`--${inCase(parameter, "kebab")}`];
  const isYargs = call.name === "option" && pick(call, "type", "describe", "description", "alias", "default");
  const isAttribute = call.name === "Option" && call.node.type === "attribute";
  const isUrfave = call.node.type === "composite_literal" && /^cli\.\w+Flag$/.test(call.callee);
  if (!isYargs && !isAttribute && !isUrfave) return [];
  const written = isUrfave ? [pick(call, "name")] : call.positional;
  return written
    .flatMap((item) => stringsOf(item))
    .filter((name) => BARE_NAME.test(name))
    .map(dashed);
}

function typerParameter({ name, node }: Call): Node | undefined {
  return name === "Option" && node.type === "call"
    ? enclosing(node, /^(typed|default|typed_default)_parameter$/)
    : undefined;
}

function parameterName(parameter: Node | undefined): string | undefined {
  return parameter?.firstNamedChild?.text;
}

function boundName(call: Call): string | undefined {
  const target = decoratedBy(call);
  if (!target) return assignedName(call);
  return target.type === "function_definition"
    ? undefined
    : nameOf(target.childForFieldName("declarator") ?? target);
}

function positionalDefault(call: Call, parameter: Node | undefined): string | undefined {
  const [first = "", , third] = call.positional;
  if (parameter) {
    const own = SPELLINGS.test(stringOf(first) ?? "") ? undefined : literalOf(first);
    return own ?? literalOf(parameter.childForFieldName("value")?.text);
  }
  if (call.node.type === "call_expression" && /^(required)?option$/i.test(call.name) && third) {
    return literalOf(call.positional.at(-1));
  }
  const beside = call.node.type === "attribute" ? decoratedBy(call)?.text : undefined;
  const attribute = /\bDefaultValue\(([^()]*)\)/.exec(beside ?? "")?.[1];
  return literalOf(attribute ?? call.positional.find((item) => item.startsWith("() =>")));
}

/** `parseArgs({ options: { jobs: { type: "string" } } })`, and yargs' `options({ jobs: … })`. */
export function tabledFlags(call: Call): Declared[] {
  return call.node.descendantsOfType("pair").flatMap((pair) => {
    const [name, value] = pairOf(pair.text) ?? [];
    if (!name || !value?.startsWith("{")) return [];
    const settings = argumentsOf([value]);
    if (!/^(string|boolean|number|array|count)$/.test(stringOf(pick(settings, "type")) ?? "")) return [];
    return { ...detailsOf(settings), subject: "flag", name: dashed(name), line: pair.startPosition.row + 1 };
  });
}
