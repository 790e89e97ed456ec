/** What people showed about one page, for one earlier pull request. */
export interface Lesson {
  readonly pull: number;
  readonly page: string;
  /** The first two were said in a comment. The rest are what became of the page in a merged docs PR. */
  readonly kind: "wrong" | "missed" | "kept" | "added" | "dropped";
  /** The source files that the pull request changed. */
  readonly files: readonly string[];
}
