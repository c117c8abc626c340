/** A deliberate mistake, made by replacing text in a source file as it is bundled. The file on disk never changes. */
export interface WrongVariant {
  readonly id: string;
  /** The mistake in words. */
  readonly mistake: string;
  /** From the repository's root. */
  readonly file: string;
  /** Must occur exactly once in the file. */
  readonly find: string;
  readonly replace: string;
  /** Ids of the tasks to run against it. At least one of their checks has to fail. */
  readonly tasks: readonly string[];
}
