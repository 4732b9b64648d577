import { AGGREGATE_NAMES } from "../../../lib/query/esql/aggregates";
import { KNOWN_FUNCTIONS } from "../../../lib/query/esql/function-names";
import { SCALAR_NAMES } from "../../../lib/query/esql/functions";

const OPERATORS = new Set(["AND", "OR", "NOT", "NEG", "IN", "LIKE", "RLIKE"]);

test("validate knows every function that runs offline", () => {
  const functions = [...SCALAR_NAMES, ...AGGREGATE_NAMES].filter((name) => /^\w+$/.test(name) && !OPERATORS.has(name));
  expect(functions.filter((name) => !KNOWN_FUNCTIONS.has(name))).toEqual([]);
});
