import { NotEvaluated, QueryError } from "../errors";
import { TooComplex } from "../patterns/expressions";
import { compileWildcard } from "../patterns";
import type { EventTable, Field } from "../table/table";
import { anyValue, type Passes } from "./cells";
import { anyOf, cellFilter, EVERY_ROW, type Filter, NO_ROW, sliceFilter } from "./filters";
import { matchTest } from "./match";
import type { Leaf, Test, TestOf } from "./predicate";
import { type Bounds, boundsOf, equalsAny, isScalar, within } from "./scalars";
import { isKeyword, isText, starsOnly, termTest, type TermTest, type Wildcards } from "./strings";

type AnyTest = Test | Wildcards;
export type AnyLeaf = AnyTest & Pick<Leaf, "op" | "field" | "pattern" | "lenient" | "span">;

const COSTS = {
  terms: 1,
  range: 3,
  prefix: 4,
  exists: 6,
  wildcard: 8,
  wildcards: 12,
  regexp: 16,
  match: 30,
  fuzzy: 30,
};

/** Past this many distinct cells, testing them takes longer than passing over the rows. */
const FEW_CELLS = 1000;

function costOf(table: EventTable, field: Field, { test }: AnyTest): number {
  const variety = table.variety(field.name);
  if (variety === 0) return 0;
  return COSTS[test] * (variety > FEW_CELLS && test !== "exists" ? 4 * Math.log2(variety) : 1);
}

const isSearchable = (field: Field) => isKeyword(field) || isText(field) || isScalar(field);

/** Throws what Elasticsearch would, whether or not a row ever reaches the test. */
export function bindLeaf(table: EventTable, leaf: AnyLeaf, now: number): Filter {
  const filters = fieldsFor(table, leaf).map((field) => {
    try {
      return bindTest(table, field, leaf, now);
    } catch (error) {
      if (error instanceof NotEvaluated) throw new NotEvaluated(error.reason, leaf.span);
      if (!(error instanceof QueryError)) throw error;
      // A lenient search hides a refusal, but only the server knows whether it would refuse this one.
      if (leaf.lenient && error instanceof TooComplex) throw new NotEvaluated(error.message, leaf.span);
      if (leaf.lenient) return NO_ROW;
      throw new QueryError(error.message, leaf.span, error.fix);
    }
  });
  return filters.length === 1 ? (filters[0] as Filter) : anyOf(table, filters);
}

function fieldsFor(table: EventTable, { field: name, pattern, test }: AnyLeaf): readonly Field[] {
  const field = pattern ? undefined : table.field(name);
  if (field) return [field];
  if (!pattern) return test === "exists" ? table.fields().filter((below) => below.name.startsWith(`${name}.`)) : [];
  const matches = compileWildcard(starsOnly(name));
  const found = table.fields().filter((candidate) => matches(candidate.name));
  if (test !== "exists") return found.filter((each) => isSearchable(each) || each.type.endsWith("_range"));
  const below = compileWildcard(`${starsOnly(name)}.*`);
  return found.length > 0 ? found : table.fields().filter((candidate) => below(candidate.name));
}

function bindTest(table: EventTable, field: Field, test: AnyTest, now: number): Filter {
  const filter = (passes: Passes) => {
    const timeless = test.test === "exists" || !field.type.startsWith("date");
    const key = timeless ? keyOf(field, test) : undefined;
    return cellFilter(table, { field: field.name, passes, key, cost: costOf(table, field, test) });
  };
  if (test.test === "exists") return filter(() => true);
  if (!isSearchable(field)) {
    const subject = `the ${field.type} field ${field.name}`;
    if (/^(geo_|binary$|dense_vector$)/.test(field.type))
      throw new QueryError(`${subject} cannot be searched by value`);
    throw new NotEvaluated(`${subject} can only be searched by Elasticsearch`);
  }
  if (test.test === "match") {
    if (test.mode === "phrase_prefix" && !isText(field)) throw unfit(field, "a phrase prefix", "text");
    const analysed = isText(field) || (isKeyword(field) && test.analyzer !== undefined);
    if (!analysed) return bindTest(table, field, unanalysed(test, hasPrefixes(table, field)), now);
    const passes = matchTest(table, field, test);
    return passes ? filter(passes) : test.zeroTerms ? EVERY_ROW : NO_ROW;
  }
  if (test.test === "range" && (test.gt ?? test.gte ?? test.lt ?? test.lte) === undefined) return filter(() => true);
  if (field.name === "_id" && test.test !== "terms") throw new QueryError("_id can only be searched for whole values");
  if (isFlattenedKey(table, field)) checkFlattenedKey(field, test);
  if (isText(field) || isKeyword(field)) return filter(termTest(field, test));

  if (test.test !== "terms" && test.test !== "range") {
    throw unfit(field, `a ${test.test === "wildcards" ? "wildcard" : test.test} query`, "keyword or text");
  }
  if (test.test === "terms" && test.ignoreCase && field.type !== "boolean")
    throw unfit(field, "case_insensitive", "keyword or text");
  if (test.test === "terms") return filter(anyValue(equalsAny(field, test, now)));
  const bounds = boundsOf(field, test, now);
  return timeSlice(table, field, bounds) ?? filter(anyValue(within(field, bounds)));
}

export function isFlattenedKey(table: EventTable, { name, type }: Field): boolean {
  for (let dot = name.indexOf("."); dot >= 0 && type === "keyword"; dot = name.indexOf(".", dot + 1)) {
    if (table.field(name.slice(0, dot))?.type === "flattened") return true;
  }
  return false;
}

/** Elsewhere, the last word of a `bool_prefix` match is taken whole. */
function hasPrefixes(table: EventTable, field: Field): boolean {
  return isKeyword(field) && field.type !== "flattened" && !isFlattenedKey(table, field);
}

function checkFlattenedKey({ name }: Field, test: TermTest): void {
  if (test.test === "terms" || test.test === "prefix") return;
  if (test.test === "range") {
    if ((test.gt ?? test.gte) !== undefined && (test.lt ?? test.lte) !== undefined) return;
    throw new QueryError(`${name} is a key of a flattened field, so a range on it needs both ends`);
  }
  // A query string makes a prefix query of a wildcard whose only star is at its end.
  if (test.test === "wildcard" && test.normalize && /^[^*?]*\*$/.test(test.value.replace(/\\./gs, ""))) return;
  throw new QueryError(
    `${name} is a key of a flattened field, so it takes no ${test.test} query`,
    undefined,
    "use a prefix",
  );
}

/** What a match is on a field whose values are one term each. */
function unanalysed(match: TestOf<"match">, takesPrefix: boolean): TermTest {
  const { fuzziness, prefixLength, transpositions } = match;
  const value = String(match.value);
  if (match.mode === "bool_prefix" && takesPrefix) return { test: "prefix", value };
  if (fuzziness !== undefined) return { test: "fuzzy", value, fuzziness, prefixLength, transpositions };
  return { test: "terms", values: [match.value] };
}

/** The rows are in order of time, so unless some have several times, a range of it is a slice. */
function timeSlice(table: EventTable, field: Field, bounds: Bounds): Filter | undefined {
  if (field.name !== table.timeField || field.type !== "date" || field.nestedIn !== undefined) return undefined;
  if (table.column(field.name).form !== "numbers") return undefined;
  const { gt = -Infinity, gte = -Infinity, lt = Infinity, lte = Infinity } = bounds as Record<string, number>;
  return sliceFilter(table.firstAtOrAfter(Math.max(gt + 1, gte)), table.firstAtOrAfter(Math.min(lt, lte + 1)));
}

function keyOf(field: Field, test: AnyTest): string {
  const text = (name: string, value: unknown) =>
    name === "span" ? undefined : typeof value === "bigint" ? `${value}` : value;
  return JSON.stringify([field.name, test], text);
}

function unfit(field: Field, what: string, needs: string): QueryError {
  return new QueryError(`${what} needs a ${needs} field, but the type of ${field.name} is ${field.type}`);
}
