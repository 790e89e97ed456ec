import type { FileRole } from "./change.ts";

const ROLE_BY_PATH: readonly (readonly [FileRole, RegExp])[] = [
  ["lock", /(^|\/)(go\.sum|npm-shrinkwrap\.json|package\.resolved|[^/]*[.-]lock(\.json|\.ya?ml|b|file)?)$/i],
  ["generated", /(^|\/)(vendor|node_modules|third[_-]party|dist|_*generated_*)\/|(^|\/)zz_generated/i],
  ["generated", /[._](min|pb|pb\.gw|pb2|g|gen|generated|designer)\.\w+$|\.(map|meta)$/i],
  ["test", /(^|[/.])_*(tests?|testdata|e2e|fixtures?|mocks?|snapshots?|benche?s|benchmarks?)_*\//i],
  ["test", /(^|\/)(test_[^/]*|conftest\.py|tests?\.\w+)$|[._-](test|spec)s?\.\w+$|[a-z]Tests?\.\w+$|\.snap$/],
  ["tooling", /(^|\/)\.(?!env\.)[^/]+(\/|$)/],
  ["prose", /\.(md|mdx|rst|adoc)$/i],
];

const GENERATED_MARKER =
  /@generated\b|<auto-?generated|\b(auto-?)?generated\b[^\n]{0,120}\bdo not (edit|modify)/i;
const HEADER_LENGTH = 600;

export function roleOf(path: string, text = ""): FileRole {
  const role = ROLE_BY_PATH.find(([, pattern]) => pattern.test(path))?.[0];
  return role ?? (GENERATED_MARKER.test(text.slice(0, HEADER_LENGTH)) ? "generated" : "source");
}
