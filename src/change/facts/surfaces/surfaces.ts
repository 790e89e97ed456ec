import type { Node } from "web-tree-sitter";
import type { Language } from "../../syntax/parse.ts";
import { callsIn } from "./calls.ts";
import { configFileSurfaces } from "./config-files.ts";
import { fieldsIn } from "./fields.ts";
import { flagsIn } from "./flags/flags.ts";
import { handParsedFlags } from "./flags/hand-parsed.ts";
import { keysIn } from "./keys.ts";
import { routesIn } from "./routes.ts";
import type { Declared, Surface } from "./surface.ts";
import { variablesIn } from "./variables.ts";

export { compareSurfaces } from "./compare.ts";
export type { Surface } from "./surface.ts";

/** The flags, environment variables, configuration keys and routes of one side of one file. */
export function surfacesIn(
  { path, text }: { path: string; text: string },
  syntax?: { language: Language; root: Node },
): Surface[] {
  const declared = syntax ? sourceSurfaces(path, text, syntax.root) : configFileSurfaces(path, text);
  return declared.map((surface) => ({ ...surface, file: path }));
}

function sourceSurfaces(path: string, text: string, root: Node): Declared[] {
  const findCalls = callsIn(root, text);
  const fields = fieldsIn(root);
  const flags = flagsIn(findCalls, fields);
  return [
    ...(flags.length > 0 ? flags : handParsedFlags(text)),
    ...variablesIn(path, text, root, findCalls, fields),
    ...keysIn(findCalls, fields),
    ...routesIn(path, findCalls),
  ];
}
