import { NotEvaluated, QueryError } from "../../query/errors";
import type { EsqlOptions } from "../../query/esql/run/pipeline";
import { type PreparedEsql, prepareEsql } from "../../query/esql/run/prepare";
import { type EventTable, valuesOf } from "../../query/table/table";
import { canonicalIp } from "../../query/values/ip";

/** Nothing declares it, so it was taken for a keyword, but its index may as well map it as an ip. */
function mayBeIp(table: EventTable, name: string): boolean {
  const field = table.field(name);
  if (field?.origin !== "values" || field.type !== "keyword") return false;
  const column = table.column(name);
  const isIp = (value: unknown) => canonicalIp(String(value)) !== undefined;
  return column.form === "dictionary" && column.cells.every((cell) => valuesOf(cell).every(isIp));
}

/** The fields that were refused as keywords where an ip might have been taken. */
function blamedFields({ types }: QueryError, table: EventTable, text: string): string[] {
  const { given = [], wanted = [] } = types ?? {};
  if (!wanted.includes("ip") && !given.some(({ type }) => type === "ip")) return [];
  // A computed column may have its type from any field that the query names.
  const named = () => table.fields().flatMap(({ name }) => (text.includes(name) ? name : []));
  return given.filter(({ type }) => type === "keyword").flatMap(({ field }) => field ?? named());
}

/** As `prepareEsql`, but a refusal that may rest on our own guess at a type does not show that the rule would fail. */
export function prepareOnGuesses(table: EventTable, text: string, options: EsqlOptions): PreparedEsql {
  try {
    return prepareEsql(table, text, options);
  } catch (thrown) {
    if (!(thrown instanceof QueryError)) throw thrown;
    const guessed = blamedFields(thrown, table, text).find((name) => mayBeIp(table, name));
    if (guessed === undefined) throw thrown;
    throw new NotEvaluated(
      `no mapping says whether "${guessed}" is a keyword or an ip, and ${thrown.message}; pass --mapping`,
    );
  }
}
