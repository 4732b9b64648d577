import { asArray, asObject, type Path } from "../core/json";
import type { Finding } from "../core/problems";
import { check as dsl } from "../query/dsl/check";
import { lowerFilters } from "../query/dsl/filters";
import { check as eql } from "../query/eql/check";
import { type Diagnostic, NotEvaluated, QueryError } from "../query/errors";
import { check as esql } from "../query/esql/check";
import { check as kuery } from "../query/kql/check";
import { check as lucene } from "../query/lucene/check";

/** By the names that Kibana gives the languages. */
const CHECKS = new Map<unknown, (query: never) => Diagnostic[]>(Object.entries({ esql, eql, kuery, lucene, dsl }));

export function findingOf({ message, fix, span }: QueryError, path: Path): Finding {
  return { severity: "error", code: "invalid-query", path, message, fix, span };
}

export function findingsOf(path: Path, check: () => Diagnostic[]): Finding[] {
  try {
    return check().map((diagnostic) => ({ ...diagnostic, path }));
  } catch (thrown) {
    // What cannot run offline is the server's to run, and no reason to hold up an apply.
    if (thrown instanceof NotEvaluated) return [];
    if (thrown instanceof QueryError) return [findingOf(thrown, path)];
    throw thrown;
  }
}

/** Nothing is said of an absent query, or of a language that we do not know. */
export function checkQuery(language: unknown, query: unknown, path: Path): Finding[] {
  const check = CHECKS.get(language);
  if (!check || query === undefined || (language !== "dsl" && typeof query !== "string")) return [];
  return findingsOf(path, () => check(query as never));
}

export function checkFilters(filters: unknown, path: Path): Finding[] {
  return asArray(filters).flatMap((filter, index) =>
    findingsOf([...path, index], () => {
      if (filter) lowerFilters([asObject(filter)]);
      return [];
    }),
  );
}

export function checkAlertFilters(actions: unknown): Finding[] {
  return asArray(actions).flatMap((action, index) => {
    const { kql, filters } = asObject(asObject(asObject(action).alerts_filter).query);
    const path = ["actions", index, "alerts_filter", "query"];
    return [...checkQuery("kuery", kql, [...path, "kql"]), ...checkFilters(filters, [...path, "filters"])];
  });
}
