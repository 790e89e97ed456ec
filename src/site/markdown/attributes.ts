/** An attr_list, such as `{ #id .class }`. */
export const ATTRIBUTE_LIST = /\{[^{}\n]+\}/g;

const ID = /(?:^\{:?| )(?:#|id=["']?)([^\s"'=}]+)/g;

/** The id that an attr_list sets. Of several, the last holds. */
export function idIn(attributeList: string): string | undefined {
  return [...attributeList.matchAll(ID)].at(-1)?.[1];
}
