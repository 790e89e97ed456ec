/** Text that is safe to send as HTML. */
export class Markup {
  constructor(readonly text: string) {}
}

/** `false` and `undefined` show nothing, so that `condition && html`…`` works. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

/** Escapes every value but `Markup`. A value may stand between tags, or inside a quoted attribute. */
export function html(strings: TemplateStringsArray, ...values: readonly Content[]): Markup {
  return new Markup(String.raw({ raw: strings }, ...values.map(render)));
}

function render(content: Content): string {
  if (content === false || content === undefined) return "";
  if (content instanceof Markup) return content.text;
  if (typeof content === "object") return content.map(render).join("");
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
