import type { Call } from "../calls.ts";
import { inCase, pick, stringOf } from "../expressions.ts";
import { deprecationOf, type Field } from "../fields.ts";
import type { Declared } from "../surface.ts";
import { commandOf, detailsOf } from "./details.ts";

export function clapBuilderFlag(call: Call): Declared | undefined {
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

export function clapField(field: Field): Declared | undefined {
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
