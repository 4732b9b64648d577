import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { languageNamed, NotEvaluated } from "../../lib/query";
import { lowerFilters } from "../../lib/query/dsl/filters";
import { prepareEql } from "../../lib/query/eql/prepare";
import { prepareEsql } from "../../lib/query/esql/run/prepare";
import { select } from "../../lib/query/predicate/evaluate";
import { buildTable } from "../../lib/query/table/build";
import { corpus, describeWithCorpus } from "../support/corpus";
import { hitsOf, refusal } from "./lucene/support";

const now = Date.UTC(2030, 0, 1);

const textsIn = (folder, ending) =>
  readdirSync(corpus(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => readFileSync(corpus(folder, name), "utf8"));

const queriesOf = (rule) =>
  [
    { name: rule.name, language: rule.language, text: rule.query },
    { name: rule.name, language: rule.threat_language, text: rule.threat_query },
  ].filter(({ text }) => text !== undefined);

/** The events are a sample of a cluster's, so a field that they lack is one with no values. */
function evaluate(rule, table) {
  for (const { language, text } of queriesOf(rule)) {
    if (language === "esql") {
      prepareEsql(table, text, { unknownColumns: "null", warn() {} }).run({ now, window: { after: 0, through: now } });
    } else if (language === "eql") {
      const options = { event_category_field: rule.event_category_override ?? null };
      prepareEql(table, text, { options, unknownFields: "null" }).run(table.all, 100, now);
    } else hitsOf(languageNamed(language), table, text);
  }
  for (const filters of [rule.filters, rule.threat_filters]) select(table, lowerFilters(filters ?? [], table), { now });
}

describeWithCorpus("the queries of real rules", () => {
  let rules, queries;
  beforeAll(() => {
    rules = textsIn("detection-rules", ".toml").map((text) => parse(text).rule);
    queries = rules.flatMap(queriesOf);
  });

  test("all parse, with no warning", () => {
    const said = ({ name, language, text }) => {
      try {
        return languageNamed(language)
          .check(text)
          .map(({ message }) => `${name}: ${message}`);
      } catch (thrown) {
        return `${name}: ${thrown}`;
      }
    };
    expect(rules).toHaveLength(1542);
    expect(new Set(queries.map(({ language }) => language))).toEqual(new Set(["eql", "esql", "kuery"]));
    expect(queries.flatMap(said)).toEqual([]);
  });

  test("at least 99% of the rules run over real events, and the rest call a language model", () => {
    const lines = textsIn("ecs-events", ".ndjson").flatMap((text) => text.split("\n").filter(Boolean));
    const table = buildTable(lines.map((line) => JSON.parse(line)));
    const searching = rules.filter((rule) => rule.query !== undefined);
    const failures = searching.flatMap((rule) => {
      try {
        evaluate(rule, table);
        return [];
      } catch (thrown) {
        return { name: rule.name, thrown };
      }
    });
    const callsModel = ({ thrown }) => thrown instanceof NotEvaluated && thrown.reason.includes("COMPLETION");
    expect(failures.filter((each) => !callsModel(each)).map(({ name, thrown }) => `${name}: ${thrown}`)).toEqual([]);
    expect(failures.length / searching.length).toBeLessThanOrEqual(0.01);
  });

  test.each(["eql", "esql", "kuery"])("damaged %s passes or has a located error", (name) => {
    const texts = queries.filter(({ language }) => language === name).map(({ text }) => text);
    const piece = fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom(...'()[]{}:<"\\*|` ', " or "));
    const property = fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(12), piece, (query, place, cut, put) => {
      const at = place % query.length;
      const text = query.slice(0, at) + put + query.slice(at + cut);
      const error = refusal(() => languageNamed(name).check(text));
      return !error || (error.span.start >= 0 && error.span.start <= error.span.end && error.span.end <= text.length);
    });
    fc.assert(property, { seed: 5, numRuns: 1500 });
  });
});
