import type { Node } from "web-tree-sitter";
import { assignedName, decoratedBy, enclosing, nameOf, type Call, type CallFinder } from "./calls.ts";
import {
  argumentsOf,
  inCase,
  listAt,
  literalOf,
  pairOf,
  pick,
  stringOf,
  stringsOf,
  type Arguments,
} from "./expressions.ts";
import { deprecationOf, type Field } from "./fields.ts";
import type { Declared } from "./surface.ts";

const DECLARES = /(option|flag)\w*$|(^|\.)(add_?argument|base|super)$/i;
const GO_FLAG =
  /(flags?(et)?(\(\))?|\bfs|flagset)\.(bool|string|u?int|float|duration|count|ip|var|func|text)\w*$/i;
/** A whole literal that is nothing but spellings and a placeholder: `-j, --jobs <n>`. */
const SPELLINGS = /^(?:--?[A-Za-z\d][\w.-]*[\s,|/]*)+(?:[=\s]*[<[].*[>\]])?$/;
const BARE_NAME = /^[A-Za-z][\w.-]*$/;

export function flagsIn(findCalls: CallFinder, fields: readonly Field[]): Declared[] {
  const flags = [
    ...findCalls(DECLARES).flatMap((call) => declaredByCall(call) ?? []),
    ...findCalls(GO_FLAG).flatMap((call) => goFlag(call) ?? []),
    ...findCalls(/\bArg::(new|with_name)$/).flatMap((call) => clapBuilderFlag(call) ?? []),
    ...findCalls(/\b(parseArgs|options)$/).flatMap(tabledFlags),
    ...fields.flatMap((field) => clapField(field) ?? []),
  ];
  const amendments = findCalls(/\.Mark(Deprecated|\w*FlagRequired)$/);
  return flags.map((flag) => amendments.reduce(amend, flag));
}

/** Cobra says these things of a flag in a later statement. */
function amend(flag: Declared, call: Call): Declared {
  const [name, notice] = call.positional.map((argument) => stringOf(argument));
  if (`--${name ?? ""}` !== flag.name || commandOf(call) !== flag.owner) return flag;
  return call.name === "MarkDeprecated" ? { ...flag, deprecated: notice ?? "" } : { ...flag, required: true };
}

function declaredByCall(call: Call): Declared | undefined {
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

function goFlag(call: Call): Declared | undefined {
  const isBound = /Var(P|PF)?$/.test(call.name);
  const [name, ...rest] = call.positional.slice(isBound ? 1 : 0);
  const long = stringOf(name);
  if (!long || !BARE_NAME.test(long) || rest.length === 0) return undefined;
  const short = /[a-z]PF?$/.test(call.name) ? stringOf(rest.shift()) : undefined;
  const help = stringOf(rest.pop());
  return {
    subject: "flag",
    name: dashed(long),
    aliases: short ? [dashed(short)] : [],
    defaultValue: literalOf(rest[0]) ?? fallbackAfterVariable(rest[0]),
    help,
    deprecated: noticeIn(help),
    binding: isBound ? call.positional[0] : assignedName(call),
    owner: commandOf(call),
    line: call.line,
  };
}

/** The 8 of `intFromEnv("JOBS", 8)`. */
function fallbackAfterVariable(source = ""): string | undefined {
  const head = /^[\w.]*env[\w.]*\(/i.exec(source)?.[0];
  return head ? literalOf(listAt(source, head.length - 1).items[1]) : undefined;
}

function clapBuilderFlag(call: Call): Declared | undefined {
  const long = stringOf(pick(call, "long"));
  if (!long) return undefined;
  const binding = call.positional[0];
  return {
    ...detailsOf(call),
    subject: "flag",
    name: `--${long}`,
    binding,
    owner: commandOf(call),
    line: call.line,
  };
}

/** `parseArgs({ options: { jobs: { type: "string" } } })`, and yargs' `options({ jobs: … })`. */
function tabledFlags(call: Call): Declared[] {
  return call.node.descendantsOfType("pair").flatMap((pair) => {
    const [name, value] = pairOf(pair.text) ?? [];
    if (!name || !value?.startsWith("{")) return [];
    const settings = argumentsOf([value]);
    if (!/^(string|boolean|number|array|count)$/.test(stringOf(pick(settings, "type")) ?? "")) return [];
    return { ...detailsOf(settings), subject: "flag", name: dashed(name), line: pair.startPosition.row + 1 };
  });
}

function clapField(field: Field): Declared | undefined {
  const mark = field.marks.get("arg") ?? field.marks.get("clap") ?? field.marks.get("structopt");
  if (!mark) return undefined;
  const long = mark.positional.includes("long") ? inCase(field.name, "kebab") : stringOf(pick(mark, "long"));
  if (!long) return undefined;
  const details = detailsOf(mark);
  const hasDefault = [...mark.named.keys(), ...mark.positional].some((key) => key.startsWith("default"));
  const isOptional = hasDefault || /^(bool|u8)$|\b(Option|Vec)</.test(field.type);
  return {
    ...details,
    subject: "flag",
    name: `--${long}`,
    help: details.help ?? field.comment,
    deprecated: deprecationOf(field),
    required: details.required || !isOptional,
    binding: field.name,
    owner: field.owner.name,
    line: field.line,
  };
}

function detailsOf(
  settings: Arguments,
): Pick<Declared, "defaultValue" | "help" | "deprecated"> & { aliases: string[]; required: boolean } {
  const deprecated = pick(settings, "deprecated", "deprecate") ?? "false";
  const aliases = ["alias", "aliases", "visiblealias", "visiblealiases", "short"];
  return {
    aliases: aliases.flatMap((key) => stringsOf(pick(settings, key))).map(dashed),
    defaultValue: literalOf(
      pick(
        settings,
        "default",
        "defaultvalue",
        "defaultvaluet",
        "getdefaultvalue",
        "defaultvaluefactory",
        "value",
      ),
    ),
    help: stringOf(pick(settings, "help", "description", "describe", "usage", "helptext")),
    required:
      literalOf(pick(settings, "required", "isrequired", "demandoption", "makeoptionmandatory")) === "true",
    deprecated: literalOf(deprecated) === "false" ? undefined : deprecated,
  };
}

function noticeIn(help = ""): string | undefined {
  return /(?:^|[([]|\. )deprecated\b(.*)/i.exec(help)?.[1];
}

function dashed(name: string): string {
  if (name.startsWith("-")) return name;
  return name.length === 1 ? `-${name}` : `--${name}`;
}

/** The command's own name where the code around the flag gives it, else the name of that code. */
function commandOf(call: Call): string | undefined {
  const { node } = call;
  const chained = [...node.text.matchAll(/(?:\.command|\bCommand(?:::new)?)\(\s*["']([\w-]+)/g)].at(-1)?.[1];
  if (chained) return chained;
  const type = enclosing(node, /^class_declaration$/);
  const scope =
    type ?? decoratedBy(call) ?? enclosing(node, /^(function|method)_(declaration|definition|item)$/);
  const named = /\b(?:Use:\s*|:\s*base\(|@Command\(\s*name\s*=\s*)"(\w[\w-]*)/.exec(scope?.text ?? "");
  return named?.[1] ?? nameOf(scope);
}
