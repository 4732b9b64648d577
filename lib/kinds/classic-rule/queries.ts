import { asObject, type JsonObject } from "../../core/json";
import type { Finding } from "../../core/problems";
import { check as checkDsl } from "../../query/dsl/check";
import { checkJsonDepth } from "../../query/limits";
import { checkFilters, checkQuery, findingsOf } from "../queries";
import { parseEsQuery } from "./params";

function checkEsQuery(body: JsonObject): Finding[] {
  return findingsOf(["params", "esQuery"], () => {
    checkJsonDepth(body);
    return body.query === undefined ? [] : checkDsl(body.query);
  });
}

/** The queries in the params of the two typed kinds of rule. */
export function checkQueries({ esQuery, esqlQuery, searchConfiguration, filterKuery }: JsonObject): Finding[] {
  const { query, filter } = asObject(searchConfiguration);
  const { language = "kuery", query: text } = asObject(query);
  return [
    ...checkEsQuery(parseEsQuery(esQuery) ?? {}),
    ...checkQuery("esql", asObject(esqlQuery).esql, ["params", "esqlQuery", "esql"]),
    ...checkQuery(language, text, ["params", "searchConfiguration", "query", "query"]),
    ...checkFilters(filter, ["params", "searchConfiguration", "filter"]),
    ...checkQuery("kuery", filterKuery, ["params", "filterKuery"]),
  ];
}
