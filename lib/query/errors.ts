import { AlertformError, type Severity, type Span } from "../core/problems";

export type { Span };

/** Something to say about a query that parses. */
export interface Diagnostic {
  severity: Severity;
  code: string;
  message: string;
  fix?: string;
  span?: Span;
}

/** A column or an expression that an operation was given. */
export interface GivenValue {
  type: string;
  /** The field of the index that it is. Absent if it is computed. */
  field?: string;
}

/** Elasticsearch or Kibana would refuse the query: it does not parse, or does not fit the mapping. */
export class QueryError extends AlertformError {
  /** For a refused ES|QL operation: its operands, and any types that it asked for in place of one. */
  types?: { given?: readonly GivenValue[]; wanted?: readonly string[] };

  constructor(
    message: string,
    /** Absent only for Query DSL, which is not text. */
    readonly span?: Span,
    readonly fix?: string,
  ) {
    super({ code: "invalid-query", message, fix });
  }
}

/** The query may be valid, but cannot run offline. This must never be read as "no match". */
export class NotEvaluated extends AlertformError {
  constructor(
    /** Completes "not evaluated: ...". */
    readonly reason: string,
    readonly span?: Span,
  ) {
    super({ code: "not-evaluated", message: `not evaluated: ${reason}` });
  }
}
