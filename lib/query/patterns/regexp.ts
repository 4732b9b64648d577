import { LIMITS } from "../../core/limits";
import { type Expression, Expressions, TooComplex } from "./expressions";
import { RegexpParser } from "./regexp-syntax";
import type { Matcher } from "./wildcard";

interface RegexpOptions {
  ignoreCase?: boolean;
  /** As the `regexp` query spells them, such as `COMPLEMENT|INTERVAL`. Default: `ALL`. */
  flags?: string;
}

interface State {
  expression: Expression;
  /** By class of character, filled at first use. */
  next: (State | undefined)[];
}

/** A Lucene regular expression, which must match the whole text. Its QueryErrors have no span: the caller knows it. */
export function compileLuceneRegexp(pattern: string, { ignoreCase = false, flags = "" }: RegexpOptions = {}): Matcher {
  const make = new Expressions();
  const whole = new RegexpParser(make, pattern, flags, ignoreCase).parse();
  const boundaries = [...make.boundaries].sort((a, b) => a - b);
  const asciiClasses = Uint8Array.from({ length: 128 }, (_, char) => classOf(boundaries, char));
  const states = new Map<Expression, State>();
  let effort = 0;

  const stateOf = (expression: Expression): State => {
    let state = states.get(expression);
    if (state) return state;
    if ((effort += expression.kind === "or" ? expression.of.length : 1) > LIMITS.regexpEffort) throw new TooComplex();
    states.set(expression, (state = { expression, next: [] }));
    return state;
  };
  const step = (state: State, kind: number) =>
    (state.next[kind] = stateOf(make.derive(state.expression, boundaries[kind] as number)));

  const start = stateOf(whole);
  // Large counts are what makes an automaton explode, and the refusal should not depend on the events.
  if (/[{,]\d\d/.test(pattern)) {
    for (const state of states.values()) boundaries.forEach((_, kind) => step(state, kind));
  }

  const { nothing, anything } = make;
  return (text) => {
    let state = start;
    for (let at = 0; at < text.length && state.expression !== nothing && state.expression !== anything; at++) {
      const char = text.codePointAt(at) as number;
      if (char > 0xffff) at++;
      const kind = char < 128 ? (asciiClasses[char] as number) : classOf(boundaries, char);
      state = state.next[kind] ?? step(state, kind);
    }
    return state.expression.nullable;
  };
}

/** The place of the last boundary that is not above the character. */
function classOf(boundaries: readonly number[], char: number): number {
  let [low, high] = [0, boundaries.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((boundaries[middle] as number) <= char) low = middle;
    else high = middle - 1;
  }
  return low;
}
