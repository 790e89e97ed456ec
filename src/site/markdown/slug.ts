/** The `toc.slugify` function that a site chooses. Only pymdownx's has a choice of case. */
export type SlugStyle = {
  readonly kind: "default" | "unicode" | "pymdownx";
  readonly separator: string;
  readonly case?: "lower" | "none" | "fold";
};

/** The id that a heading's plain text asks for, before repeats are numbered. It may be empty. */
export function slugify(text: string, style: SlugStyle): string {
  if (style.kind === "pymdownx") return pymdownxSlug(text, style);
  const letters = style.kind === "default" ? text.normalize("NFKD").replace(/\P{ASCII}/gu, "") : text;
  const separator = style.separator.replace(/[\\\]^-]/g, "\\$&");
  return letters
    .replace(/[^\p{L}\p{N}_\s-]/gu, "")
    .trim()
    .toLowerCase()
    .replace(new RegExp(`[${separator}\\s]+`, "g"), () => style.separator);
}

function pymdownxSlug(text: string, style: SlugStyle): string {
  const untagged = text.normalize("NFC").replace(/<[^<>]*>/g, "");
  return inCase(untagged.trim(), style.case)
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .split(" ")
    .join(style.separator);
}

function inCase(text: string, wanted: SlugStyle["case"]): string {
  if (wanted === "lower") return text.toLowerCase();
  // JavaScript has no case folding. Going through upper case turns ß into ss, as folding does.
  if (wanted === "fold") return text.toUpperCase().toLowerCase().replaceAll("ς", "σ");
  return text;
}
