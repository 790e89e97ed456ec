import type { CallFinder } from "../calls.ts";
import type { Field } from "../fields.ts";
import type { Declared } from "../surface.ts";
import { clapBuilderFlag, clapField } from "./clap.ts";
import { amend, goFlag } from "./go.ts";
import { declaredByCall, tabledFlags } from "./options.ts";

const DECLARES = /(option|flag)\w*$|(^|\.)(add_?argument|base|super)$/i;
const GO_FLAG =
  /(flags?(et)?(\(\))?|\bfs|flagset)\.(bool|string|u?int|float|duration|count|ip|var|func|text)\w*$/i;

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
