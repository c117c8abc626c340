/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
}

/** An expected failure. `code` is stable across releases; the message is for people. */
export class SizelabError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.name = new.target.name;
    this.code = code;
  }
}

/** The input is wrong, or asks for what the chosen method cannot do. The command line exits with 2. */
export class InputError extends SizelabError {
  readonly place: Place | undefined;

  constructor(code: string, message: string, place?: Place) {
    const where = place && [place.file, place.line, place.column].filter((part) => part !== undefined).join(":");
    super(code, where ? `${where}: ${message}` : message);
    this.place = place;
  }
}

/** A solver did not reach an answer. The message says why and what to try. The command line exits with 1. */
export class SolverError extends SizelabError {}
