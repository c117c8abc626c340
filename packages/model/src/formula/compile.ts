import { apply, bottomUp, constant, type Expression, type Operator, SIZE } from "./expression.ts";

/** One assignment of straight-line code. An operand is a number, an input's code or an earlier step's name. */
export interface Step {
  readonly name: string;
  readonly operator: Operator;
  readonly operands: readonly (string | number)[];
  readonly readsSize: boolean;
}

export interface Program {
  readonly steps: readonly Step[];
  readonly results: readonly (string | number)[];
}

/**
 * Small whole powers become products, and the halves and quarters that allometry is full of become square roots. Both
 * are several times faster than a general power.
 */
function expandPower(node: Expression): Expression | undefined {
  if (node.kind !== "apply" || node.operator !== "^") return undefined;
  const [base, exponent] = node.operands;
  if (exponent.kind !== "number") return undefined;
  const { value } = exponent;
  if (!Number.isInteger(value) && Number.isInteger(4 * value) && Math.abs(value) < 2) {
    if (value < 0) return apply("/", constant(1), apply("^", base, constant(-value)));
    const root = apply("sqrt", base);
    const fraction =
      value % 1 === 0.5 ? root : value % 1 === 0.25 ? apply("sqrt", root) : apply("*", root, apply("sqrt", root));
    return value < 1 ? fraction : apply("*", base, fraction);
  }
  if (![2, 3, 4].includes(value)) return undefined;
  const square = apply("*", base, base);
  return value === 2 ? square : apply("*", square, value === 3 ? base : square);
}

/** Flattens trees into steps named v0, v1, …, computing equal subexpressions once. `input` spells each variable. */
export function toProgram(roots: readonly Expression[], input: (name: string) => string): Program {
  type Value = { readonly code: string | number; readonly readsSize: boolean };
  const steps = new Map<string, Step>();
  const visit: (node: Expression) => Value = bottomUp<Value>((node, values) => {
    if (node.kind === "number") return { code: node.value, readsSize: false };
    if (node.kind === "variable") return { code: input(node.name), readsSize: node.name === SIZE };
    const expanded = expandPower(node);
    if (expanded) return visit(expanded);
    const operands = values.map((value) => value.code);
    const key = `${node.operator} ${operands.join(" ")}`;
    const readsSize = values.some((value) => value.readsSize);
    const step = steps.get(key) ?? { name: `v${steps.size}`, operator: node.operator, operands, readsSize };
    steps.set(key, step);
    return { code: step.name, readsSize };
  });
  const results = roots.map((root) => visit(root).code);
  return { steps: [...steps.values()], results };
}

const operandCode = (operand: string | number): string => (typeof operand === "number" ? `(${operand})` : operand);

/** 1 − e^u, as in Ivlev's response, would be all round-off for a rare prey. */
function withoutCancellation({ operator, operands: [a, b] }: Step, steps: readonly Step[]): string | undefined {
  if (operator !== "-" || (a !== 1 && b !== 1)) return undefined;
  const other = steps.find(({ name }) => name === (a === 1 ? b : a));
  return other?.operator === "exp" ? `${a === 1 ? "-" : ""}Math.expm1(${operandCode(other.operands[0])})` : undefined;
}

function statements(chosen: readonly Step[], steps = chosen): string[] {
  return chosen.map((step) => {
    const code = withoutCancellation(step, steps) ?? operationCode(step.operator, step.operands.map(operandCode));
    return `const ${step.name} = ${code};`;
  });
}

function operationCode(operator: Operator, [a, b, c]: readonly string[]): string {
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "/":
      return `${a} ${operator} ${b}`;
    case "^":
      return `${a} ** ${b}`;
    case "negate":
      return `-${a}`;
    case "if":
      return `${a} !== 0 ? ${b} : ${c}`;
    case "min":
    case "max":
      return `Math.${operator}(${a}, ${b})`;
    default:
      return b === undefined ? `Math.${operator}(${a})` : `${a} ${operator} ${b} ? 1 : 0`;
  }
}

/**
 * JavaScript that writes each result to `out[k]`. It is made of operators, numbers and what `input` returned:
 * no text from a formula reaches it.
 */
export function pointCode({ steps, results }: Program): string {
  return [...statements(steps), ...results.map((result, k) => `out[${k}] = ${operandCode(result)};`)].join("\n");
}

/** Like {@link pointCode}, for `x = sizes[from … to)`. What does not depend on x is computed before the loop. */
export function batchCode({ steps, results }: Program): string {
  return [
    ...statements(steps.filter((step) => !step.readsSize)),
    "const stride = sizes.length;",
    "for (let i = from; i < to; i++) {",
    "const x = sizes[i];",
    ...statements(
      steps.filter((step) => step.readsSize),
      steps,
    ),
    ...results.map((result, k) => `out[${k} * stride + i] = ${operandCode(result)};`),
    "}",
  ].join("\n");
}

/** A tree as a function of the named variables, in that order. */
export function compileFormula(root: Expression, names: readonly string[]): (...values: number[]) => number {
  const { steps, results } = toProgram([root], (name) => {
    if (!names.includes(name)) throw new RangeError(`The formula reads "${name}", which is not among its arguments.`);
    return `a${names.indexOf(name)}`;
  });
  const body = [...statements(steps), `return ${operandCode(results[0])};`].join("\n");
  return new Function(...names.map((_, i) => `a${i}`), body) as (...values: number[]) => number;
}
