import { LIMITS } from "../../core/limits";
import { QueryError } from "../errors";
import { checkDepth } from "../limits";
import { type Expression, type Expressions, LAST_CODE_POINT, type Range, TooComplex } from "./expressions";

const OPTIONAL_SYNTAX = ["INTERSECTION", "COMPLEMENT", "EMPTY", "ANYSTRING", "INTERVAL", "AUTOMATON"];

const code = (char: string) => char.codePointAt(0) as number;
const range = (low: string, high = low): Range => [code(low), code(high)];
const DIGIT = [range("0", "9")];
const SPACE = [range("\t", "\n"), range("\r"), range(" ")];
const WORD = [...DIGIT, range("A", "Z"), range("_"), range("a", "z")];
/** An escaped backslash is one too, so it cannot start a range. */
const CLASSES = new Map(
  Object.entries({
    d: DIGIT,
    s: SPACE,
    w: WORD,
    D: invert(DIGIT),
    S: invert(SPACE),
    W: invert(WORD),
    "\\": [range("\\")],
  }),
);

function invert(ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let next = 0;
  for (const [low, high] of ranges.toSorted((a, b) => a[0] - b[0])) {
    if (low > next) gaps.push([next, low - 1]);
    next = Math.max(next, high + 1);
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

function syntaxOf(flags: string): Set<string> {
  const names = (flags || "ALL").toUpperCase().split("|");
  const unknown = names.find((name) => !["", "ALL", "NONE", ...OPTIONAL_SYNTAX].includes(name));
  if (unknown !== undefined) throw new QueryError(`"${unknown}" is not a regular expression flag`);
  return new Set(names.includes("ALL") ? OPTIONAL_SYNTAX : names);
}

/** Reads Lucene's syntax, in which an operator with nothing before it is an ordinary character. */
export class RegexpParser {
  private readonly chars: string[];
  private readonly syntax: Set<string>;
  private at = 0;

  constructor(
    private readonly make: Expressions,
    pattern: string,
    flags: string,
    private readonly ignoreCase: boolean,
  ) {
    this.chars = [...pattern];
    this.syntax = syntaxOf(flags);
  }

  parse(): Expression {
    const expression = this.chars.length === 0 ? this.make.empty : this.union(0);
    if (this.at < this.chars.length) this.fail('this ")" closes nothing');
    return expression;
  }

  private union(depth: number): Expression {
    const alternatives: Expression[] = [];
    do {
      const parts = [this.sequence(depth)];
      while (this.take("&", "INTERSECTION")) parts.push(this.sequence(depth));
      alternatives.push(this.make.and(parts));
    } while (this.take("|"));
    return this.make.or(alternatives);
  }

  private sequence(depth: number): Expression {
    const ends = this.syntax.has("INTERSECTION") ? ")|&" : ")|";
    const items = [this.repeated(depth)];
    while (this.at < this.chars.length && !this.sees(ends)) items.push(this.repeated(depth));
    return this.make.sequence(items);
  }

  private repeated(depth: number): Expression {
    let item = this.atom(depth);
    for (let nesting = depth; this.sees("?*+{"); checkDepth(++nesting)) {
      const operator = this.next();
      const [min, max] = operator === "{" ? this.counts() : [operator === "+" ? 1 : 0, operator === "?" ? 1 : Infinity];
      item = this.make.repeat(item, min, max);
    }
    return item;
  }

  private counts(): [number, number] {
    const min = this.number() ?? this.fail('expected a number after "{"');
    const max = this.take(",") ? (this.number() ?? Infinity) : min;
    this.expect("}");
    if (min > max) this.fail(`{${min},${max}} is out of order`);
    if (min > LIMITS.regexpRepeat || (max > LIMITS.regexpRepeat && max !== Infinity)) throw new TooComplex();
    return [min, max];
  }

  private number(): number | undefined {
    let digits = "";
    while (this.sees("0123456789")) digits += this.next();
    return digits === "" ? undefined : Number(digits);
  }

  private atom(depth: number): Expression {
    const { make } = this;
    checkDepth(depth);
    if (this.take("~", "COMPLEMENT")) return make.not(this.atom(depth + 1));
    if (this.take("[")) return this.characterClass();
    if (this.take(".")) return make.anyChar;
    if (this.take("#", "EMPTY")) return make.nothing;
    if (this.take("@", "ANYSTRING")) return make.anything;
    if (this.take('"')) return make.sequence(this.until('"').map((char) => make.set(this.cases(char))));
    if (this.take("<", "INTERVAL") || this.take("<", "AUTOMATON")) return this.interval();
    if (!this.take("(")) return make.set(this.escapedClass() ?? this.cases(this.literal()));
    if (this.take(")")) return make.empty;
    const group = this.union(depth + 1);
    this.expect(")");
    return group;
  }

  private characterClass(): Expression {
    const negated = this.take("^");
    const ranges: Range[] = [];
    do ranges.push(...(this.escapedClass() ?? this.classMember()));
    while (this.at < this.chars.length && !this.sees("]"));
    this.expect("]");
    return this.make.set(negated ? invert(ranges) : ranges);
  }

  /** Ignoring case does not widen a range. */
  private classMember(): Range[] {
    const low = this.literal();
    if (!this.take("-")) return this.cases(low);
    const high = this.literal();
    if (code(low) > code(high)) this.fail(`the range ${low}-${high} is out of order`);
    return [range(low, high)];
  }

  private escapedClass(): Range[] | undefined {
    const name = this.chars[this.at + 1] ?? "";
    if (!this.sees("\\") || !/[a-zA-Z\\]/.test(name)) return undefined;
    const ranges = CLASSES.get(name) ?? this.fail(`\\${name} is not a character class`, "use \\d, \\s or \\w");
    this.at += 2;
    return ranges;
  }

  /** `<1-20>` takes any leading zeros; `<01-20>`, with ends of one length, takes just that many digits. */
  private interval(): Expression {
    const ends = /^(\d{1,10})-(\d{1,10})$/.exec(this.until(">").join(""))?.slice(1);
    if (!ends || !this.syntax.has("INTERVAL") || ends.some((end) => Number(end) >= 2 ** 31)) {
      this.fail('expected an interval such as <1-20> after "<"', 'write "\\<" for the character itself');
    }
    const [low, high] = ends.map(Number).sort((a, b) => a - b) as [number, number];
    const ofWidth = (width: number, from: number) =>
      this.between(String(from).padStart(width, "0"), String(Math.min(high, 10 ** width - 1)).padStart(width, "0"));
    const [first = "", second = ""] = ends;
    if (first.length === second.length) return ofWidth(first.length, low);
    const widths: Expression[] = [];
    for (let width = String(low).length; width <= String(high).length; width++) widths.push(ofWidth(width, low));
    return this.make.sequence([this.make.repeat(this.make.set([range("0")]), 0, Infinity), this.make.or(widths)]);
  }

  private between(low: string, high: string): Expression {
    const { make } = this;
    const width = low.length - 1;
    if (!/[^0]/.test(low) && !/[^9]/.test(high)) return make.repeat(make.set(DIGIT), low.length, low.length);
    const [from, to] = [code(low), code(high)];
    const branches: Expression[] = [];
    for (let digit = from; digit <= to; digit++) {
      const rest = this.between(
        digit === from ? low.slice(1) : "0".repeat(width),
        digit === to ? high.slice(1) : "9".repeat(width),
      );
      branches.push(make.sequence([make.set([[digit, digit]]), rest]));
    }
    return make.or(branches);
  }

  private cases(char: string): Range[] {
    return this.ignoreCase && /[a-zA-Z]/.test(char)
      ? [range(char.toUpperCase()), range(char.toLowerCase())]
      : [range(char)];
  }

  private literal(): string {
    this.take("\\");
    return this.next();
  }

  private until(end: string): string[] {
    const start = this.at;
    while (this.at < this.chars.length && !this.sees(end)) this.at++;
    this.expect(end);
    return this.chars.slice(start, this.at - 1);
  }

  private sees(anyOf: string): boolean {
    const char = this.chars[this.at];
    return char !== undefined && anyOf.includes(char);
  }

  private take(char: string, syntax?: string): boolean {
    if (this.chars[this.at] !== char || (syntax !== undefined && !this.syntax.has(syntax))) return false;
    this.at++;
    return true;
  }

  private next(): string {
    return this.chars[this.at++] ?? this.fail("it ends too soon");
  }

  private expect(char: string): void {
    if (!this.take(char)) this.fail(`expected ${char === '"' ? "a closing quote" : `"${char}"`}`);
  }

  private fail(problem: string, fix?: string): never {
    const place = Math.min(this.at + 1, this.chars.length);
    throw new QueryError(`invalid regular expression, at its character ${place}: ${problem}`, undefined, fix);
  }
}
