import type { CallFinder } from "./calls.ts";
import { argumentsOf, inCase, listAt, literalOf, pick, stringOf, stringsOf } from "./expressions.ts";
import { deprecationOf, type Field } from "./fields.ts";
import type { Declared } from "./surface.ts";

const READS =
  /(config|configuration|conf|cfg|settings|viper|properties|props)(\(\))?\.(get|has|is_?set|set_?default)\w*$|\.getProperty$/i;
const KEY = /^[A-Za-z][\w.:-]*$/;
const NAMING_MARKS = ["yaml", "toml", "mapstructure", "koanf", "json", "jsonproperty", "jsonpropertyname"];

export function keysIn(findCalls: CallFinder, fields: readonly Field[]): Declared[] {
  const read = findCalls(READS).flatMap((call): Declared[] => {
    const name = stringOf(call.positional[0]);
    const defaultValue = literalOf(call.positional[1] ?? pick(call, "default", "fallback"));
    return name && KEY.test(name) ? [{ subject: "key", name, defaultValue, line: call.line }] : [];
  });
  return [...fields.flatMap(declaredByField), ...read];
}

type Naming = Pick<Declared, "name"> & Partial<Declared>;

function declaredByField(field: Field): Declared[] {
  const namings = serdeKey(field) ?? taggedKey(field) ?? springKey(field) ?? pydanticKey(field) ?? [];
  return namings.map((naming) => ({
    subject: "key",
    owner: field.owner.name,
    help: field.comment,
    deprecated: deprecationOf(field),
    binding: field.name,
    line: field.line,
    ...naming,
  }));
}

function serdeKey({ name, marks, owner }: Field): Naming[] | undefined {
  if (!owner.marks.get("derive")?.positional.some((trait) => trait.endsWith("Deserialize"))) return undefined;
  const serde = marks.get("serde") ?? argumentsOf([]);
  if (serde.positional.some((word) => /^(flatten|skip|skip_deserializing)$/.test(word))) return [];
  const style = stringOf(owner.marks.get("serde")?.named.get("renameall"));
  const key =
    stringOf(pick(serde, "rename")) ??
    (style && /kebab|camel|pascal|screaming|upper/i.test(style) ? inCase(name, style) : name);
  return [{ name: key, aliases: stringsOf(pick(serde, "alias")) }];
}

function taggedKey({ marks, value }: Field): Naming[] | undefined {
  const mark = NAMING_MARKS.map((name) => marks.get(name)).find(Boolean);
  const name = stringOf(mark?.positional[0])?.split(",")[0];
  if (!name || !KEY.test(name)) return undefined;
  return [{ name, defaultValue: literalOf(value ?? marks.get("default")?.positional[0]) }];
}

function springKey({ name, marks, owner, value }: Field): Naming[] | undefined {
  const injected = /^\$\{([\w.-]+)(?::([^${}]*))?\}$/.exec(stringOf(marks.get("value")?.positional[0]) ?? "");
  if (injected?.[1]) return [{ name: injected[1], defaultValue: injected[2], owner: undefined }];
  const properties = owner.marks.get("configurationproperties");
  const prefix = properties && stringOf(properties.positional[0] ?? pick(properties, "prefix", "value"));
  if (!prefix || name === name.toUpperCase()) return undefined;
  return [{ name: `${prefix}.${inCase(name, "kebab")}`, defaultValue: literalOf(value), owner: undefined }];
}

/** Each setting is both a key and an environment variable. */
function pydanticKey({ name, type, value, owner }: Field): Naming[] | undefined {
  if (!owner.bases.includes("BaseSettings") || !type || name.startsWith("_")) return undefined;
  const opening = /^(?:\w+\.)?Field\(/.exec(value ?? "")?.[0];
  const settings = argumentsOf(
    value === undefined ? [] : opening ? listAt(value, opening.length - 1).items : [value],
  );
  const defaultValue = literalOf(settings.positional[0] ?? pick(settings, "default"));
  const prefix = /env_prefix\s*=\s*["'](\w*)/.exec(owner.node.text)?.[1] ?? "";
  const variable = stringOf(pick(settings, "validationalias", "alias", "env")) ?? prefix + name;
  const shared = { defaultValue, required: value === undefined };
  return [
    { ...shared, name },
    { ...shared, subject: "env", name: variable.toUpperCase(), owner: undefined },
  ];
}
