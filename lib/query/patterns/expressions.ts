import { LIMITS } from "../../core/limits";
import { QueryError } from "../errors";

/** Code points, both ends included. */
export type Range = readonly [number, number];

export const LAST_CODE_POINT = 0x10ffff;

type Shape =
  | { kind: "empty" }
  | { kind: "set"; ranges: readonly Range[] }
  | { kind: "then"; first: Expression; rest: Expression }
  | { kind: "or" | "and"; of: readonly Expression[] }
  | { kind: "not"; of: Expression }
  | { kind: "repeat"; of: Expression; min: number; max: number };

/** `nullable` says that it matches the empty text. */
export type Expression = Shape & { id: number; nullable: boolean };

const includes = (ranges: readonly Range[], char: number) => ranges.some(([low, high]) => low <= char && char <= high);

/** Elasticsearch refuses such expressions too, but measures them differently. */
export class TooComplex extends QueryError {
  constructor() {
    super("the regular expression is too complex", undefined, "use smaller repeat counts, or split it");
  }
}

/**
 * Makes regular expressions and their Brzozowski derivatives, which give complement and intersection for free.
 * Equal expressions are one object, so that a pattern has finitely many derivatives: the states of its automaton.
 */
export class Expressions {
  private readonly known = new Map<string, Expression>();
  private readonly derivatives = new Map<number, Expression>();
  private work = 0;
  /** The code points at which some set starts or stops. Those between two of them behave alike. */
  readonly boundaries = new Set([0]);
  readonly empty = this.intern("", { kind: "empty" }, true);
  readonly nothing = this.set([]);
  readonly anyChar = this.set([[0, LAST_CODE_POINT]]);
  readonly anything = this.repeat(this.anyChar, 0, Infinity);

  set(ranges: readonly Range[]): Expression {
    for (const [low, high] of ranges) this.boundaries.add(low).add(high + 1);
    return this.intern(`[${ranges.join()}`, { kind: "set", ranges }, false);
  }

  sequence(items: readonly Expression[]): Expression {
    return items.reduceRight((rest, first) => this.join(first, rest), this.empty);
  }

  or(items: readonly Expression[]): Expression {
    return this.combine("or", items, this.nothing, this.anything);
  }

  and(items: readonly Expression[]): Expression {
    return this.combine("and", items, this.anything, this.nothing);
  }

  not(of: Expression): Expression {
    if (of === this.nothing) return this.anything;
    if (of === this.anything) return this.nothing;
    return of.kind === "not" ? of.of : this.intern(`~${of.id}`, { kind: "not", of }, !of.nullable);
  }

  repeat(of: Expression, min: number, max: number): Expression {
    if (max === 0 || of === this.empty) return this.empty;
    if (min === 1 && max === 1) return of;
    return this.intern(`{${of.id},${min},${max}`, { kind: "repeat", of, min, max }, min === 0 || of.nullable);
  }

  /** What must follow `char` for the whole to match. */
  derive(expression: Expression, char: number): Expression {
    // States are alternatives that have most members in common, so each member's derivative is kept.
    if (expression.kind === "or") return this.or(expression.of.map((item) => this.derive(item, char)));
    const key = expression.id * (LAST_CODE_POINT + 2) + char;
    let derivative = this.derivatives.get(key);
    if (!derivative) {
      const found: Expression[] = [];
      this.collect(expression, char, this.empty, found);
      this.spend(5);
      this.derivatives.set(key, (derivative = this.or(found)));
    }
    return derivative;
  }

  /** Adds the alternatives of the derivative to `found`, each followed by `after`. */
  private collect(expression: Expression, char: number, after: Expression, found: Expression[]): void {
    this.spend(1);
    switch (expression.kind) {
      case "empty":
        return;
      case "set":
        if (includes(expression.ranges, char)) found.push(after);
        return;
      case "or":
        for (const item of expression.of) this.collect(item, char, after, found);
        return;
      case "and":
        found.push(this.join(this.and(expression.of.map((item) => this.derive(item, char))), after));
        return;
      case "not":
        found.push(this.join(this.not(this.derive(expression.of, char)), after));
        return;
      case "repeat": {
        const { of, min, max } = expression;
        const again = this.repeat(of, of.nullable ? 0 : Math.max(min - 1, 0), max - 1);
        return this.collect(of, char, this.join(again, after), found);
      }
      case "then": {
        let rest: Expression = expression;
        for (; rest.kind === "then"; rest = rest.rest) {
          if (rest.first.kind === "set" && !includes(rest.first.ranges, char)) return;
          this.collect(rest.first, char, this.join(rest.rest, after), found);
          if (!rest.first.nullable) return;
        }
        this.collect(rest, char, after, found);
      }
    }
  }

  private join(first: Expression, rest: Expression): Expression {
    if (first === this.nothing || rest === this.nothing) return this.nothing;
    if (first === this.empty) return rest;
    if (rest === this.empty) return first;
    // Always nested to the right, so that one sequence has one form.
    const items: Expression[] = [];
    let last = first;
    for (; last.kind === "then"; last = last.rest) items.push(last.first);
    return [...items, last].reduceRight((tail, head) => {
      const nullable = head.nullable && tail.nullable;
      return this.intern(`${head.id} ${tail.id}`, { kind: "then", first: head, rest: tail }, nullable);
    }, rest);
  }

  private combine(kind: "or" | "and", items: readonly Expression[], neutral: Expression, decisive: Expression) {
    const members = new Set(items.flatMap((item) => (item.kind === kind ? item.of : [item])));
    this.spend(members.size);
    if (members.has(decisive)) return decisive;
    members.delete(neutral);
    const of = [...members].sort((a, b) => a.id - b.id);
    if (of.length < 2) return of[0] ?? neutral;
    const nullable = kind === "or" ? of.some((item) => item.nullable) : of.every((item) => item.nullable);
    return this.intern(kind + of.map((item) => item.id).join(), { kind, of }, nullable);
  }

  private intern(key: string, shape: Shape, nullable: boolean): Expression {
    let expression = this.known.get(key);
    this.spend(expression ? 1 : 20);
    if (!expression) this.known.set(key, (expression = Object.assign(shape, { id: this.known.size, nullable })));
    return expression;
  }

  private spend(work: number): void {
    if ((this.work += work) > LIMITS.regexpWork) throw new TooComplex();
  }
}
