/** Something that a page says exists. */
export interface Term {
  /** A key may be spelled in another case style in the source; a name may not. */
  readonly kind: "flag" | "name" | "key" | "variable" | "version" | "address" | "route";
  readonly text: string;
}

const INVENTED =
  /(?:^|[^a-z])(?:my|your|our|some|(?:org|owner|user)\/repo|foo|bar|baz|qux|foobar|example|dummy|hello|acme|xxx+|abc|xyz)(?![a-z])/i;
const FILE =
  /\.(?:md|txt|ya?ml|json[c5l]?|toml|ini|cfg|conf|env|lock|xml|html?|css|csv|log|py[ic]?|[cm]?[jt]sx?|go|rs|java|cs|csproj|sln|rb|sh|ps1|bat|exe|dll|so|zip|gz|tar|whl|png|jpe?g|svg|gif|pdf|pem|crt|sql|proto|in)$/i;
const FLAG = /(?<![\w\]/.-])--[a-z][a-z\d]*(?:[-_.][a-z\d]+)*(?![\w-]*[*<{])/gi;
const VARIABLE = /(?<![\w/.-])[A-Z][A-Z\d]*(?:_+[A-Z\d]+)+(?![\w*]|\.[a-z])/g;
const ADDRESS = /\bhttps?:\/\/[^\s"'`()[\]|\\]+/g;
const LOCAL_HOST = /^https?:\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0)(?::\d+)?(?![\w.])/;
const RESERVED_HOST = /^https?:\/\/[^/]*(?:\.(?:test|invalid|local|internal|svc)|\d)(?:[:/]|$)/;
const REQUEST = /\b(?:GET|POST|PUT|PATCH|DELETE) +(\/[\w/{}:<>.-]*[\w}>])/g;
const PLACEHOLDER = /(?<![\w/])<[\w][\w .|:/-]*>|\{\{[^{}]*\}\}/g;

/** Whether it reads as an example's own value: `my-app`, `fooBar`, `YOUR_TOKEN`. */
export function isInvented(text: string): boolean {
  return INVENTED.test(text.replace(/([a-z])([A-Z])/g, "$1 $2"));
}

export function isFileName(text: string): boolean {
  return FILE.test(text);
}

export function withoutPlaceholders(text: string): string {
  return text.replace(PLACEHOLDER, (found) => "*".repeat(found.length));
}

/** The first group of each match, or else the whole of it. */
export function matchesOf(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(({ 0: whole, 1: group }) => group ?? whole);
}

export function termsOf(kind: Term["kind"], texts: readonly string[]): Term[] {
  return texts.map((text) => ({ kind, text }));
}

export function flagsIn(text: string): Term[] {
  return termsOf("flag", matchesOf(text, FLAG));
}

export function variablesIn(text: string): Term[] {
  return termsOf("variable", matchesOf(text, VARIABLE));
}

/** Of an address on the reader's own machine, only the path is the product's. */
export function addressesIn(text: string): Term[] {
  const urls = matchesOf(text, ADDRESS).map((url) => url.replace(/(?:[#?].*|[.,;:!>*/]{1,4})$/, ""));
  return [
    ...termsOf("route", matchesOf(text, REQUEST)),
    ...urls.flatMap((url): Term[] => {
      const path = url.replace(LOCAL_HOST, "");
      if (path !== url) return path.length > 1 ? [{ kind: "route", text: path }] : [];
      return /[<{$*@]|\.\.\./.test(url) || RESERVED_HOST.test(url) ? [] : [{ kind: "address", text: url }];
    }),
  ];
}

export function withoutAddresses(text: string): string {
  return text.replace(ADDRESS, "*");
}
