import type { Json } from "../../core/json";
import { QueryError } from "../errors";
import type { Language } from "../language";
import { fieldsOf } from "../predicate/fields";
import { check } from "./check";
import { fieldsRead } from "./columns";
import { parseEsql } from "./parse";
import { answer, filterOf } from "./run/answer";

function textOf(query: Json): string {
  if (typeof query === "string") return query;
  throw new QueryError("an ES|QL query must be text");
}

export const esql: Language = {
  check: (query) => check(textOf(query)),

  fieldsRead(query, options = {}) {
    const filter = filterOf(options);
    return [...new Set([...fieldsRead(parseEsql(textOf(query))), ...(filter ? fieldsOf(filter) : [])])];
  },

  run: (table, query, context) => answer(table, textOf(query), context),
};
