import { z } from "zod";
import { OLD_NAMES, SETTING_KEYS, settingsSchema } from "./schema.ts";

// zod describes each value after the kinds in values.ts have read it. An editor sees it before, as written.

type Schema = z.core.JSONSchema.JSONSchema;

const FLAG_WORDS = "^(true|false|yes|no|on|off)$";
const QUOTED_NUMBER = "^[0-9][0-9_.]*$";
const ADDRESS_OR_PLACEHOLDER = "^(https?://|\\$)";

/** The JSON Schema of a settings file. `npm run schema` writes it to `settings.schema.json`. */
export function settingsJsonSchema(): Schema {
  const read = z.toJSONSchema(settingsSchema, { io: "input", target: "draft-7" });
  return {
    $schema: read.$schema,
    title: "docNerd settings",
    ...section("", read),
    patternProperties: { "^x-": { description: "Free to hold a YAML anchor." } },
  };
}

function section(prefix: string, { description, properties = {} }: Schema): Schema {
  const entries = Object.entries(properties).flatMap(([name, child]): [string, Schema][] => {
    const key = prefix + name;
    const read = single(child);
    const definition = SETTING_KEYS.get(key);
    if (!definition) return [[name, section(`${key}.`, read)]];
    const written = setting(read, definition.parse(undefined));
    const former = { ...written, description: `The old name of \`${name}\`.`, deprecated: true };
    const oldNames = [...OLD_NAMES].filter(([, current]) => current === key);
    return [
      [name, written],
      ...oldNames.map(([old]): [string, Schema] => [old.slice(prefix.length), former]),
    ];
  });
  return orEmpty({
    description,
    type: "object",
    properties: Object.fromEntries(entries),
    additionalProperties: false,
  });
}

function setting(read: Schema, fallback: unknown): Schema {
  const written = value(read);
  // A mapping whose order matters is read into a list of pairs.
  const isPairs = Array.isArray(fallback) && written.additionalProperties !== undefined;
  return {
    description: read.description,
    ...written,
    default: isPairs ? Object.fromEntries(fallback) : fallback,
  };
}

function value(read: Schema): Schema {
  if (read.type !== "array") return orEmpty(scalar(read));
  const item = single(read.items);
  if (Array.isArray(item.items)) {
    return orEmpty({ type: "object", additionalProperties: value(single(item.items[1])) });
  }
  return { anyOf: [{ type: "array", items: value(item) }, value(item)] };
}

function scalar({ type, enum: choices, format, minimum, maximum, maxLength, pattern }: Schema): Schema {
  if (choices) return { enum: choices };
  if (format === "uri") return { type: "string", pattern: ADDRESS_OR_PLACEHOLDER };
  // YAML takes the branch `7.10` for a number.
  if (type === "string") return { type: ["string", "number"], maxLength, pattern };
  if (type === "integer" || type === "number") {
    return { type: [type, "string"], minimum, maximum, pattern: QUOTED_NUMBER };
  }
  if (type?.includes("boolean")) return { type, pattern: FLAG_WORDS };
  throw new Error(`A setting of type ${String(type)} has no written form.`);
}

/** A key that is left empty sets nothing. */
function orEmpty(schema: Schema): Schema {
  if (schema.enum) return { ...schema, enum: [...schema.enum, null] };
  return { ...schema, type: [schema.type ?? [], "null" as const].flat() };
}

function single(schema: Schema["items"]): Schema {
  if (typeof schema !== "object" || Array.isArray(schema)) throw new Error("Expected one schema.");
  return schema;
}
