import { LIMITS } from "../limits.ts";
import { suggestion } from "../suggest.ts";
import { bottomUp, constant, type Expression, type Operator } from "./expression.ts";
import { FormulaError, type Token, tokenize } from "./tokens.ts";

/** Each function with the fewest and the most arguments it takes. */
export const FUNCTIONS: ReadonlyMap<string, readonly [number, number]> = new Map([
  ["if", [3, 3]],
  ["min", [2, Infinity]],
  ["max", [2, Infinity]],
  ...["abs", "exp", "log", "sqrt", "sin", "cos", "tanh"].map((name): [string, [number, number]] => [name, [1, 1]]),
]);

export const PI_NAMES: readonly string[] = ["pi", "π"];

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const OTHER_LANGUAGES = new Map([
  ["ln", " Write log(…): it is the natural logarithm."],
  ["pow", " Write a^b."],
  ["log10", " Write log(…)/log(10)."],
  ["ifelse", " Write if(condition, a, b)."],
]);

/** Parses a formula into a tree, or throws a {@link FormulaError}. The tree is as written: nothing is simplified. */
export function parseFormula(text: string): Expression {
  return new Parser(tokenize(text)).formula();
}

/**
 * comparison = sum [("<" | …) sum]        sum = product {("+" | "-") product}     product = signed {("*" | "/") signed}
 * signed = ("+" | "-") signed | power     power = atom [superscript] ["^" signed]
 */
class Parser {
  private readonly tokens: readonly Token[];
  private position = 0;
  private nesting = 0;
  private readonly depthOf = bottomUp<number>((_, depths) => 1 + Math.max(0, ...depths));

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  formula(): Expression {
    const tree = this.comparison();
    if (this.next.kind !== "end") this.fail(`Unexpected "${this.next.text}".`);
    return tree;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private fail(message: string, token = this.next, code = "formula-syntax"): never {
    throw new FormulaError(code, message, token.offset);
  }

  private accept(symbols: readonly string[]): Operator | undefined {
    if (this.next.kind !== "symbol" || !symbols.includes(this.next.text)) return undefined;
    return this.tokens[this.position++].text as Operator;
  }

  private node(operator: Operator, ...operands: Expression[]): Expression {
    const node: Expression = { kind: "apply", operator, operands };
    if (this.depthOf(node) > LIMITS.expandedDepth) {
      this.fail(`The formula chains more than ${LIMITS.expandedDepth} operations, the limit.`, this.next, "limit");
    }
    return node;
  }

  private comparison(): Expression {
    const left = this.sum();
    const operator = this.accept(COMPARISONS);
    if (!operator) return left;
    const right = this.sum();
    if (COMPARISONS.includes(this.next.text)) this.fail("Comparisons cannot be chained. Write (a < x)*(x < b).");
    return this.node(operator, left, right);
  }

  private sum(): Expression {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));
  }

  private chain(symbols: readonly string[], operand: () => Expression): Expression {
    let tree = operand();
    for (let operator = this.accept(symbols); operator; operator = this.accept(symbols)) {
      tree = this.node(operator, tree, operand());
    }
    return tree;
  }

  private signed(): Expression {
    if (++this.nesting > LIMITS.nesting) {
      this.fail(`The formula is nested more than ${LIMITS.nesting} deep, the limit.`, this.next, "limit");
    }
    const sign = this.accept(["+", "-"]);
    const tree = sign ? this.signed() : this.power();
    this.nesting--;
    return sign === "-" ? this.node("negate", tree) : tree;
  }

  private power(): Expression {
    let base = this.atom();
    if (this.next.kind === "superscript") base = this.node("^", base, this.number());
    if (this.next.kind === "name" || this.next.kind === "number" || this.next.text === "(") {
      const before = this.tokens[this.position - 1].text;
      this.fail(`An operator is missing before "${this.next.text}". Did you mean ${before}*${this.next.text}?`);
    }
    return this.accept(["^"]) ? this.node("^", base, this.signed()) : base;
  }

  private number(): Expression {
    const value = Number(this.next.text);
    if (!Number.isFinite(value)) this.fail(`${this.next.text} is too large a number.`);
    this.position++;
    return constant(value);
  }

  private atom(): Expression {
    const token = this.next;
    if (token.kind === "number") return this.number();
    if (this.accept(["("])) {
      const inner = this.comparison();
      this.close(token);
      return inner;
    }
    if (token.kind === "end") this.fail("The formula ends where a number or a name should follow.");
    if (token.kind !== "name") this.fail(`Expected a number or a name, and found "${token.text}".`);
    this.position++;
    if (this.next.text === "(") return this.call(token);
    return PI_NAMES.includes(token.text)
      ? constant(Math.PI)
      : { kind: "variable", name: token.text, offset: token.offset };
  }

  private close(opening: Token): void {
    if (!this.accept([")"])) this.fail('This "(" is never closed. Add ")".', opening);
  }

  private call(token: Token): Expression {
    const name = token.text.toLowerCase();
    const counts = FUNCTIONS.get(name);
    if (!counts) {
      const advice = OTHER_LANGUAGES.get(name) ?? suggestion(name, [...FUNCTIONS.keys()]);
      this.fail(
        `Unknown function "${token.text}".${advice} To multiply, write ${token.text}*(…).`,
        token,
        "unknown-name",
      );
    }
    const opening = this.tokens[this.position++];
    const operands = [this.comparison()];
    while (this.accept([","])) operands.push(this.comparison());
    this.close(opening);
    const [fewest, most] = counts;
    if (operands.length < fewest || operands.length > most) {
      const wanted = `${most > fewest ? "at least " : ""}${fewest} argument${fewest > 1 ? "s" : ""}`;
      this.fail(`${name} takes ${wanted}, not ${operands.length}. Inside its brackets, decimals need a point.`, token);
    }
    const operator = name as Operator;
    return most > fewest ? operands.reduce((a, b) => this.node(operator, a, b)) : this.node(operator, ...operands);
  }
}
