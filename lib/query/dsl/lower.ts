import { parseExact } from "../../core/exact-json";
import { isEmpty, type Json, type JsonObject } from "../../core/json";
import { didYouMean } from "../../core/suggest";
import { NotEvaluated } from "../errors";
import { checkDepth, checkJsonDepth, checkLength } from "../limits";
import type { Mapping } from "../lucene/targets";
import { ALWAYS, type Predicate } from "../predicate/predicate";
import { COMPOUND } from "./compound";
import { EMBEDDED } from "./embedded";
import { FULL_TEXT } from "./full-text";
import { type Clause, Reader } from "./reader";
import { TERM_LEVEL } from "./term-level";

const wrapper: Clause = (body, lower) => {
  const encoded = body.only("query").required("query");
  return lower(parsed(new Reader(Buffer.from(encoded.text(), "base64").toString(), encoded.path)));
};

const CLAUSES = new Map(Object.entries({ ...COMPOUND, ...TERM_LEVEL, ...FULL_TEXT, ...EMBEDDED, wrapper }));

/** Known to be real, so never taken for a slip. */
const ONLINE_ONLY =
  /^(script(_score)?|geo_\w+|shape|has_(child|parent)|parent_id|span_\w+|terms_set|intervals|knn|percolate|pinned|rule|semantic)$/;

/** Parts of a search body that do not change which events match. */
const PRESENTATION = [
  "size",
  "from",
  "sort",
  "_source",
  "fields",
  "docvalue_fields",
  "stored_fields",
  "script_fields",
  "aggs",
  "aggregations",
  "highlight",
  "track_total_hits",
  "track_scores",
  "timeout",
  "version",
  "seq_no_primary_term",
  "explain",
  "profile",
  "stats",
];
const CHANGES_HITS = [
  "runtime_mappings",
  "min_score",
  "collapse",
  "search_after",
  "terminate_after",
  "retriever",
  "knn",
  "pit",
  "slice",
];
const BODY = ["query", "post_filter", ...PRESENTATION, ...CHANGES_HITS];

/** The query as a value, if it was given as JSON text. */
export function readDsl(query: Json): JsonObject {
  return (typeof query === "string" ? parsed(new Reader(query)) : new Reader(query)).object();
}

/** Takes a query or a whole search body, as a value or as JSON text. Query strings in it need the `mapping`, if there is one. */
export function lowerDsl(query: Json, mapping?: Mapping): Predicate {
  const root = new Reader(readDsl(query));
  const keys = root.keys();
  if (keys.length > 0 && !keys.some((key) => BODY.includes(key))) return lowerClause(root, mapping);
  for (const key of keys) {
    if (!BODY.includes(key))
      root.fail(`a search body has no "${key}"`, CLAUSES.has(key) ? 'put it under "query"' : didYouMean(key, BODY));
    if (CHANGES_HITS.includes(key) && !isEmpty(root.at(key).value)) throw new NotEvaluated(`the search has ${key}`);
  }
  const parts = [root.optional("query"), root.optional("post_filter")];
  return { op: "and", of: parts.map((part) => (part ? lowerClause(part, mapping) : ALWAYS)) };
}

export function lowerClause(query: Reader, mapping?: Mapping, depth = 0): Predicate {
  checkDepth(depth);
  const [name, second] = query.keys();
  if (name === undefined) return query.fail("the clause is empty", 'use {"match_all": {}} to match everything');
  if (second !== undefined)
    query.fail(`expected one clause, but found "${name}" and "${second}"`, "join them with bool");
  const clause = CLAUSES.get(name);
  if (clause) return clause(query.at(name), (inner) => lowerClause(inner, mapping, depth + 1), mapping);
  const fix = ONLINE_ONLY.test(name)
    ? undefined
    : didYouMean(name, [...CLAUSES.keys(), ...(depth === 0 ? ["query"] : [])]);
  if (fix) query.fail(`unknown query "${name}"`, fix);
  query.at(name).object();
  throw new NotEvaluated(`the ${name} query needs Elasticsearch`);
}

function parsed(source: Reader): Reader {
  const text = source.text().replace(/^\ufeff/, "");
  checkLength(text);
  let value: Json;
  try {
    value = parseExact(text);
  } catch (error) {
    return source.fail(`not valid JSON (${(error as Error).message})`);
  }
  checkJsonDepth(value);
  return new Reader(value, source.path);
}
