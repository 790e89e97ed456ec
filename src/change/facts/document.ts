import { Failure } from "../../failure.ts";
import { parseYaml, type YamlDocument } from "../../text/yaml.ts";

/** A YAML or JSON file. Undefined when it is neither, as templates and half-written files are. */
export function readDocument(text: string, path: string): YamlDocument | undefined {
  try {
    return parseYaml(text, path, { customTags: true, duplicateKeys: "last-wins" });
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
