/** Something that users type, as one side of one file declares or reads it. */
export interface Surface extends Declared {
  readonly file: string;
}

export interface Declared {
  readonly subject: "flag" | "env" | "key" | "route";
  readonly name: string;
  /** A flag's command, or the type that holds a key. */
  readonly owner?: string;
  readonly aliases?: readonly string[];
  /** As a user would write it. Absent unless the source gives a literal. */
  readonly defaultValue?: string;
  readonly required?: boolean;
  /** The deprecation notice, which may be empty. */
  readonly deprecated?: string;
  readonly help?: string;
  /** The variable, field or handler behind it, which tends to outlive a rename. */
  readonly binding?: string;
  readonly line: number;
}
