import { writeSync } from "node:fs";

/** Enough to debug with. A print in an inner loop would otherwise bury the verdict. */
const PRINTED_PER_TASK = 4000;
const STDERR = 2;

let room = PRINTED_PER_TASK;

function writeToStderr(chunk: string | Uint8Array, ...rest: unknown[]): boolean {
  if (room > 0) {
    const text = Buffer.from(chunk).toString().slice(0, room);
    room -= text.length;
    try {
      // A worker's own streams wait for its event loop, so they would lose what a task prints before it hangs.
      writeSync(STDERR, room > 0 ? text : `${text}\n(The rest of what this task prints is left out.)\n`);
    } catch {
      // A full or closed stderr is no fault of the task.
    }
  }
  const done = rest.at(-1);
  if (typeof done === "function") done();
  return true;
}

/** Keeps the next task in this worker from writing to stdout, which carries the JSON, and from exiting unnoticed. */
export function confineTask(): void {
  room = PRINTED_PER_TASK;
  process.stdout.write = writeToStderr;
  process.stderr.write = writeToStderr;
  process.exit = (code): never => {
    throw new Error(`It called process.exit(${code ?? ""}).`);
  };
}
