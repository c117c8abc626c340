import { type Model, plainName, readNumber, validateModel } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";

const GREEK = "αβγδεζηθικλμνξοπρστυφχψω";
const SPELLED =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega".split(
    " ",
  );

const spelledOut = (name: string): string =>
  name.replace(/[α-ω]/g, (letter) => SPELLED[GREEK.indexOf(letter)] ?? letter);

/** The model's own spelling of a parameter: `mu` finds μ, and μ finds `mu`. An unknown name is left as it is. */
export function parameterNamed(model: Model, written: string): string {
  const name = plainName(written);
  const names = Object.keys(model.parameters);
  return names.includes(name) ? name : (names.find((known) => spelledOut(known) === spelledOut(name)) ?? name);
}

/** Runs `read`, and puts the flag as the user wrote it before any complaint. */
export function blamingFlag<T>(flag: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.code, `${flag}: ${error.message}`) : error;
  }
}

/** Applies `--set name=value` all at once, since edges may pass each other on the way. The last value of a name wins. */
export function applySettings(model: Model, settings: readonly string[]): Model {
  if (settings.length === 0) return model;
  const changes = settings.map((setting) =>
    blamingFlag(`--set ${setting}`, () => {
      const [name, value, ...rest] = setting.split("=");
      if (!name || !value || rest.length > 0)
        throw new InputError("bad-flag", "Expected name=value, as in --set mu=0.3.");
      return [parameterNamed(model, name), readNumber(value)];
    }),
  );
  return blamingFlag(settings.map((setting) => `--set ${setting}`).join(" "), () => {
    const changed = model.withParameters(Object.fromEntries(changes));
    validateModel(changed);
    return changed;
  });
}
