const KB = 1024;
const MB = 1024 * KB;

/** Past one of these, docNerd refuses quickly and names it. */
export const LIMITS = {
  webhookBytes: 25 * MB,
  settingsBytes: 256 * KB,
  rulesBytes: MB,
  yamlDepth: 100,
  pageBytes: 5 * MB,
  pages: 20_000,
  branchesPerComment: 10,
  sourceFileBytes: MB,
  summaryCacheBytes: 16 * MB,
} as const;

export function formatBytes(bytes: number): string {
  const [unit, size] = bytes >= MB ? ["MB", MB] : ["KB", KB];
  return `${Number((bytes / size).toFixed(1))} ${unit}`;
}
