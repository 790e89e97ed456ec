export interface ModelTraits {
  readonly window: number;
  readonly maxOutput: number;
  /** A shorter prefix silently goes uncached. */
  readonly minCached: number;
  readonly takesEffort: boolean;
  readonly takesFormat: boolean;
}

const CURRENT: ModelTraits = {
  window: 1_000_000,
  maxOutput: 128_000,
  minCached: 512,
  takesEffort: true,
  takesFormat: true,
};
const HAIKU_4_5 = { ...CURRENT, window: 200_000, maxOutput: 64_000, minCached: 4096, takesEffort: false };

export const MODELS: Readonly<Record<string, ModelTraits>> = {
  "claude-fable-5-2": CURRENT,
  "claude-opus-5-5": CURRENT,
  "claude-sonnet-5-5": CURRENT,
  "claude-haiku-5-5": CURRENT,
  "claude-opus-4-6": { ...CURRENT, minCached: 4096 },
  "claude-sonnet-4-6": { ...CURRENT, minCached: 1024 },
  "claude-haiku-4-5": HAIKU_4_5,
  "claude-haiku-4-5-20251001": HAIKU_4_5,
};

/** The sandbox has no tokenizer, so its token counts are estimates. */
export const CHARS_PER_TOKEN = 4;

export function tokensIn(text: string): number {
  return Math.ceil(text.length / CHARS_PER_TOKEN);
}
