import { decoratedBy, enclosing, nameOf, type Call } from "../calls.ts";
import { literalOf, pick, stringOf, stringsOf, type Arguments } from "../expressions.ts";
import type { Declared } from "../surface.ts";

export const BARE_NAME = /^[A-Za-z][\w.-]*$/;

/** What a declaration says of its flag, under the names that the libraries use. */
export function detailsOf(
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

export function noticeIn(help = ""): string | undefined {
  return /(?:^|[([]|\. )deprecated\b(.*)/i.exec(help)?.[1];
}

export function dashed(name: string): string {
  if (name.startsWith("-")) return name;
  return name.length === 1 ? `-${name}` : `--${name}`;
}

/** The command's own name where the code around the flag gives it, else the name of that code. */
export function commandOf(call: Call): string | undefined {
  const { node } = call;
  const chained = [...node.text.matchAll(/(?:\.command|\bCommand(?:::new)?)\(\s*["']([\w-]+)/g)].at(-1)?.[1];
  if (chained) return chained;
  const type = enclosing(node, /^class_declaration$/);
  const scope =
    type ?? decoratedBy(call) ?? enclosing(node, /^(function|method)_(declaration|definition|item)$/);
  const named = /\b(?:Use:\s*|:\s*base\(|@Command\(\s*name\s*=\s*)"(\w[\w-]*)/.exec(scope?.text ?? "");
  return named?.[1] ?? nameOf(scope);
}
