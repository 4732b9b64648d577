import fc from "fast-check";
import { prepareEsql } from "../../../../lib/query/esql/run/prepare";
import { ascending, quantile } from "../../../../lib/query/esql/functions/statistics";
import { buildTable } from "../../../../lib/query/table/build";

const value = fc.oneof(fc.constantFrom(null, 0, -0, 1, 1, 2.5), fc.double({ min: -1e6, max: 1e6, noNaN: true }));
const event = fc.record({ time: fc.nat(30), group: fc.nat(2), value, keep: fc.boolean() });

test("percentiles and distinct counts of sliding windows are those of the sorted values", () => {
  const property = fc.property(fc.array(event, { maxLength: 120, size: "max" }), fc.nat(100), (events, percent) => {
    const mapping = { time: "date", group: "long", value: "double", keep: "boolean" };
    const table = buildTable(events, { mapping, timeField: "time" });
    const text = `FROM a | STATS PERCENTILE(value, ${percent}), MEDIAN(value) WHERE keep,
      COUNT_DISTINCT(value), COUNT_DISTINCT(value) WHERE keep, COUNT(*) WHERE keep BY group | SORT group`;
    const query = prepareEsql(table, text, { unknownColumns: "error", warn() {} });

    for (let through = 0; through <= 30; through += 5) {
      const inside = events.filter(({ time }) => time > through - 15 && time <= through);
      const expected = [0, 1, 2].flatMap((group) => {
        const own = inside.filter((one) => one.group === group);
        const chosen = own.filter(({ keep }) => keep);
        const [all, kept] = [own, chosen].map((some) => some.flatMap((one) => one.value ?? []));
        const of = (values, fraction) => (values.length === 0 ? null : quantile(ascending(values), fraction));
        const row = [of(all, percent / 100), of(kept, 0.5), new Set(all).size, new Set(kept).size, chosen.length];
        return own.length === 0 ? [] : [[...row, group]];
      });
      // As text, since an event's -0 is written as 0.
      const rows = query.run({ now: through, window: { after: through - 15, through } });
      expect(JSON.stringify(rows)).toBe(JSON.stringify(expected));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
