export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

export function clip(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  // A cut between the halves of a surrogate pair would make the request invalid JSON to the service.
  return `${text.slice(0, maxLength).replace(/[\uD800-\uDBFF]$/, "")} […]`;
}
