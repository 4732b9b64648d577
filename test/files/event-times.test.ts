import { cli } from "../support/cli";
import { tempFolder } from "../support/folders";

const NINE = "2026-03-02T09:00:00.000Z";
const rule = (more = {}) => ({
  kind: "alert",
  metadata: { name: "any" },
  schedule: { every: "1m" },
  evaluation: { query: { base: "FROM logs | LIMIT 1" } },
  ...more,
});

async function preview(events, files = {}, ...more) {
  const cwd = tempFolder({ "rule.yaml": rule(), "events/My Export.TXT": events, ...files });
  const { json } = await cli(["preview", "--events", "events/My Export.TXT", "--format", "json", ...more], { cwd });
  return { from: json.from, fired: json.rules[0]?.events.length, codes: json.problems.map(({ code }) => code) };
}

async function query(csv) {
  const cwd = tempFolder({ "E.CSV": csv });
  return (await cli(["query", "FROM logs | LIMIT 9", "--events", "E.CSV", "--format", "json"], { cwd })).json;
}

test.each([
  '"2026-03-02T14:30:00+05:30"',
  '"2026-03-02T04:00:00-05"',
  '"2026-03-02T09:00:00"',
  '"2026-03-02t09:00:00z"',
  '"2026-03-02 09:00:00,000"',
  '"2026-03-02 9:00"',
  '"2026/03/02 09:00:00 GMT"',
  '"2026-03-02 10:00:00 +0100 CET"',
  ...["", ".0004", "000", "000.5", "000999", "000999999"].flatMap((rest) => [
    `1772442000${rest}`,
    `"1772442000${rest}"`,
  ]),
])("the time %s is nine o'clock, in whichever field the rule names", async (time) => {
  const clean = { from: NINE, fired: 1, codes: [] };
  expect(await preview(`{"@timestamp":${time}}`)).toEqual(clean);
  expect(await preview(`{"seen":${time}}`, { "rule.yaml": rule({ time_field: "seen" }) })).toEqual(clean);
});

test.each([
  ["1772442000.25", "2026-03-02T09:00:00.250Z"],
  ["999999999", "2001-09-09T01:46:39.000Z"],
  ["999999999123456", "2001-09-09T01:46:39.123Z"],
])("the epoch %s is %s", async (time, from) => {
  expect(await preview(`{"@timestamp":${time}}`)).toMatchObject({ from });
});

test.each([
  ["46083.375", undefined, ["unlikely-time"]],
  ["20260302090000", undefined, ["unlikely-time"]],
  ['"02/03/2026 09:00"', undefined, ["malformed-value", "usage"]],
  ['"1.77244E+09"', undefined, ["malformed-value", "usage"]],
  ["1772442000", "date", ["epoch-seconds"]],
  ["1772442000", "date_nanos", ["epoch-seconds"]],
  ["1772442000000000", "date", ["unlikely-time"]],
])("the time %s, mapped as %s, gives %j", async (time, type, codes) => {
  const mapping = type ? ["--mapping", "events/types.yaml"] : [];
  const result = await preview(`{"@timestamp":${time}}`, { "events/types.yaml": { "@timestamp": type } }, ...mapping);
  expect(result.codes.sort()).toEqual(codes);
});

test("a rule's own time field is checked too", async () => {
  const files = { "rule.yaml": rule({ time_field: "seen" }), "events/types.yaml": { seen: "date" } };
  const { codes } = await preview('{"seen":1772442000}', files, "--mapping", "events/types.yaml");
  expect(codes).toEqual(["unlikely-time"]);
});

const CSV = `@timestamp,who\n${NINE},ann\n`;

test.each([
  ["a title", `Logins\n${CSV}`],
  ["a title as wide as the header", `Logins, March\n${CSV}`],
  ["a title, an empty row and semicolons", `Logins\r\n;\r\n${CSV.replaceAll(",", ";")}`],
  ["PowerShell's first line", `#TYPE System.Object\n${CSV}`],
  ["sep= and a title", `sep=|\nLogins\n${CSV.replaceAll(",", "|")}`],
  ["sep= saved again by a spreadsheet", `sep=;;\n${CSV.replaceAll(",", ";")}`],
  ["tabs and empty rows", `\n${CSV.replaceAll(",", "\t").replaceAll("\n", "\n\t\n")}`],
])("CSV with %s reads like the clean file", async (_, csv) => {
  expect(await query(csv)).toEqual(await query(CSV));
});

const OTHER_TIME = `event.created,who\n${NINE},ann\n`;

test.each([
  ["a title", `Logins\n${OTHER_TIME}`],
  ["a title as wide as the header", `Logins by date, March\n${OTHER_TIME}`],
  ["a padded title and empty rows", `Logins;\r\n;\r\n${OTHER_TIME.replaceAll(",", ";").replace("\n", "\n;\n")}`],
  ["a title and the time of the export", `Logins\n${NINE}\n\n${OTHER_TIME}`],
  ["sep= and a title", `sep=|\n"Logins, March"\n${OTHER_TIME.replaceAll(",", "|")}`],
])("CSV with another time field and %s reads like the clean file", async (_, csv) => {
  expect(await query(csv)).toEqual(await query(OTHER_TIME));
});

test.each([
  ["no time", "Logins\nwho,n\nann,1\n", "invalid-event"],
  ["no time, and a title as wide", "Logins, March\nwho,n\nann,1\n", "mixed-column"],
  ["an unusual name for its time, and a title as wide", `Logins, March\nzeit,wer\n${NINE},ann\n`, "mixed-column"],
])("the title of a CSV with %s is named as the cause", async (_, csv, code) => {
  expect((await query(csv)).problems[0]).toMatchObject({ code, line: 2, fix: expect.stringContaining("title") });
});

test.each([
  ["has no time", `time,who\n,ann\n${NINE},bob\n`],
  ["has a word for its time", `time,who\nno date,ann\n${NINE},bob\n`],
  ["has a cell of two lines", `seen,who\n,"ann\ntime,x"\n${NINE},bob\n`],
])("a first event that %s is not taken for the header", async (_, csv) => {
  const answer = JSON.stringify(await query(csv));
  for (const kept of ['"who"', "ann", "bob"]) expect(answer).toContain(kept);
});

test("a cell that says @timestamp does not make its row the header", async () => {
  expect(JSON.stringify(await query(`time,field\n${NINE},@timestamp\n${NINE},other\n`))).toContain('"field"');
});

test("numbers with an exponent are numbers, unless they may be codes", async () => {
  expect(await query("a,b,c\n5E-01,1e-05,1e5\n1.23425E+03,2,2e7\n")).toMatchObject({
    columns: [{ type: "double" }, { type: "double" }, { type: "keyword" }],
    values: [
      [0.5, 0.00001, "1e5"],
      [1234.25, 2, "2e7"],
    ],
    problems: [],
  });
});

test.each(["14/03/2026", "3/14/2026 9:00", "14.03.2026", "2026/03/14", "14 Mar 2026"])(
  "the date %s is not read as text without a word",
  async (day) => {
    const { problems } = await query(`day,version\n${day},1.2.2026\n${day},1.2.2027\n`);
    expect(problems).toMatchObject([{ code: "ambiguous-date", line: 2, message: expect.stringContaining(day) }]);
  },
);

test("lines are counted from the top of a file with a title", async () => {
  expect((await query(`Logins\n\n${CSV}a,b,c\n`)).problems).toMatchObject([{ code: "invalid-event", line: 5 }]);
});

test("what may be a list in Discover's export is pointed out", async () => {
  const { problems } = await query('@timestamp,roles,note\n"Mar 2, 2026 @ 09:00:00.000","a, b","well, it failed"\n');
  expect(problems.map(({ code }) => code).sort()).toEqual(["ambiguous-list", "no-time-zone"]);
});
