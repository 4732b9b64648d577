import { render, renderParams } from "../../../lib/engines/templates/render";
import { NotEvaluated } from "../../../lib/query/errors";

const variables = {
  date: "2026-03-01T14:05:00.000Z",
  context: { value: 7.26, text: "12", list: [2, 3], none: null, zero: 0, yes: true, hits: [{ n: 1 }, { n: 2 }] },
  "kibana.alert.reason": "why",
  kibana: { space: "a" },
  deep: { "a.b": 1, a: { c: 2 } },
  long: 9007199254740993n,
  odd: JSON.parse('{"__proto__": {"x": 1}, "constructor.prototype.y": 2}'),
};

test.each([
  ["{{kibana.alert.reason}} {{kibana.space}}", "why a"],
  ["{{deep.a.b}}{{deep.a.c}}{{#deep.a}}{{b}}{{/deep.a}}", "121"],
  ["{{deep}}", '{"a.b":1,"a":{"c":2,"b":1}}'],
  ["[{{context.none}}{{missing}}{{missing.too}}]", "[]"],
  ["{{context.list}} {{context.list.asJSON}} {{context.list.1}} {{context.list.length}}", "2,3 [2,3] 3 2"],
  ["{{context.hits}}", '{"n":1},{"n":2}'],
  ["{{#context.hits}}{{.}}{{n}}{{context.text}};{{/context.hits}}", '{"n":1}112;{"n":2}212;'],
  ["{{#context.zero}}a{{/context.zero}}{{^context.zero}}b{{/context.zero}}{{#context.yes}}c{{/context.yes}}", "bc"],
  ["a\n{{#context.list}}\n{{.}}\n{{/context.list}}\n{{! note }}{{>partial}}", "a\n2\n3\n"],
  ["{{=<% %>=}}<%context.text%>", "12"],
  ["{{long}}", "9007199254740993"],
  ["{{constructor}}{{context.toString}}{{context.list.map}}{{date.constructor.name}}{{context.__proto__}}", ""],
  ["{{odd.__proto__.x}}{{odd.constructor.prototype.y}}{{context.y}}", "12"],
  ["{{a", 'error rendering mustache template "{{a": Unclosed tag at 3'],
  ["{{#a}}", 'error rendering mustache template "{{#a}}": Unclosed section "a" at 6'],
])("%j gives %j", (template, expected) => expect(render(template, variables)).toBe(expected));

test.each([
  ["EvalMath", "round(context.value, 1)", "7.3"],
  ["EvalMath", " 1 + 2 * (3 - -1) / 4 - 1 ", "2"],
  ["EvalMath", "{{{context.text}}} / 8", "1.5"],
  ["EvalMath", "context.list * 2", "4,6"],
  ["EvalMath", "sum(context.list) + mean(context.list) + size(context.list) + context.list[1]", "12.5"],
  ["EvalMath", "max(1, 5, 2) + clamp(9, 0, 3) + pow(2, 3) + mod(7, 4) + median(1, 2, 9)", "21"],
  ["EvalMath", "1 / 0", 'error evaluating tinymath expression "1 / 0": Cannot divide by 0'],
  ["EvalMath", "nope", 'error evaluating tinymath expression "nope": Unknown variable: nope'],
  ["EvalMath", "valueOf(1)", 'error evaluating tinymath expression "valueOf(1)": No such function: valueOf'],
  [
    "EvalMath",
    "1 +",
    'error evaluating tinymath expression "1 +": Failed to parse expression. Unexpected end of input',
  ],
  ["ParseHjson", "{\n# note\na: {{context.value}}\nb: some text\nc: [1,],\n}", '{"a":7.26,"b":"some text","c":[1]}'],
  ["ParseHjson", "{\n  a:\n    '''\n    x\n    y\n    '''\n}", '{"a":"x\\ny"}'],
  ["ParseHjson", "{a: [", expect.stringMatching(/^error parsing Hjson "\{a: \[": ./)],
  ["FormatDate", "{{{date}}}", "2026-03-01 02:05pm"],
  ["FormatDate", " {{{date}}} ; America/New_York ; dddd MMM Do HH:mm Z z; lost", "Sunday Mar 1st 09:05 -05:00 EST"],
  ["FormatDate", "2026-07-01T12:00:00Z; Europe/Paris; [at] H z", "at 14 CEST"],
  ["FormatDate", "2026-03-08 02:30;; HH:mm", "02:30"],
  ["FormatDate", "March 1, 2026 14:05; Asia/Kolkata", "2026-03-01 07:35pm"],
  ["FormatDate", "1772373900000", "2026-03-01 02:05pm"],
  ["FormatDate", "{{{date}}};; __proto__", "__proto__"],
  ["FormatDate", "{{missing}}", "date is empty"],
  ["FormatDate", "soon", 'invalid date "soon"'],
  ["FormatDate", "{{{date}}}; Mars/Olympus", 'unknown timeZone value "Mars/Olympus"'],
  ["FormatDate", "{{{date}}}; +01:00", 'unknown timeZone value "+01:00"'],
  ["FormatNumber", "9876.5;; style: currency, currency: USD", "$9,876.50"],
  ["FormatNumber", "9876.54; zz, de-DE; maximumFractionDigits: 1, useGrouping: false", "9876,5"],
  ["FormatNumber", "1;", "invalid format, missing semicolons: '1;'"],
  ["FormatNumber", "x;;", "invalid number: 'x'"],
  ["FormatNumber", "1;; style", "invalid options: missing colon in option: 'style'"],
  ["FormatNumber", "1;; style: odd", expect.stringMatching(/^error formatting number: ./)],
  ["EncodeURI", " a/b?c ", "%20a/b?c%20"],
  ["EncodeURIComponent", "a/{{context.text}} ", "a%2F12%20"],
  ["EncodeURI", "\ud800", 'error evaluating encodeURI("\ud800"): URI malformed'],
  ["EncodeURIComponent", "\ud800", 'error evaluating encodeURIComponent("\ud800"): URI malformed'],
])("%s of %j", (name, body, expected) => {
  expect(render(`{{#${name}}}${body}{{/${name}}}`, variables)).toEqual(expected);
});

test("a lambda's body is escaped and its result is not", () => {
  const formatted = (tag) => render(`{{#FormatDate}}${tag}{{/FormatDate}}`, variables, "markdown");
  expect(formatted("{{{date}}}")).toBe("2026-03-01 02:05pm");
  expect(formatted("{{date}}")).toMatch(/^invalid date/);
});

test("EvalMath reads the item of the section that it is in", () => {
  expect(render("{{#context.hits}}{{#EvalMath}}n * 2{{/EvalMath}}{{/context.hits}}", variables)).toBe("24");
});

const text = (subAction, value) => ({ subAction, subActionParams: { text: value } });

test.each([
  [".email", "a_b.c|", { message: "{{x}} {{{x}}}", to: ["{{x}}"] }, { message: "a\\_b\\.c\\| a_b.c|", to: ["a_b.c|"] }],
  [".slack", "a_`b<", { message: "{{x}}" }, { message: "`a_'b<`" }],
  [".slack", "<a&`>", { message: "{{x}}" }, { message: "&lt;a&amp;'&gt;" }],
  [".slack", "https://a.example/b_c?d&e", { message: "{{x}}" }, { message: "https://a.example/b_c?d&amp;e" }],
  [".slack_api", "<", text("postMessage", "{{x}}"), text("postMessage", "&lt;")],
  [".slack_api", '"', text("postBlockkit", "{{x}}"), text("postBlockkit", '\\"')],
  [".webhook", 'a"\n', { body: "{{x}}{{&x}}" }, { body: 'a\\"\\na"\n' }],
  [".index", '<"', { documents: [{ "{{x}}": "{{x}}", n: 1 }] }, { documents: [{ "{{x}}": '<"', n: 1 }] }],
])("%s escapes %j", (type, x, params, expected) => expect(renderParams(params, type, { x })).toEqual(expected));

const nest = (depth, inner) => "{{#l}}".repeat(depth) + inner + "{{/l}}".repeat(depth);

test.each([
  ["levels", nest(101, "")],
  ["levels", `{{#EvalMath}}${"(".repeat(200)}{{/EvalMath}}`],
  ["too many numbers", `{{#EvalMath}}sum(${Array(1001).fill(1)}){{/EvalMath}}`],
  ["steps", nest(30, "")],
  ["renders more", nest(12, "x".repeat(5000))],
  ["longer", "{{l}}".repeat(30_000)],
])("past the limit on %s, it is not evaluated", (reason, template) => {
  const attempt = () => render(template, { l: [1, 2] });
  expect(attempt).toThrow(NotEvaluated);
  expect(attempt).toThrow(reason);
});

test("what a template does not name is not read", () => {
  const hits = jest.fn();
  const context = Object.defineProperty({ value: 1 }, "hits", { get: hits, enumerable: true });
  expect(render("{{context.value}}", { context })).toBe("1");
  expect(hits).not.toHaveBeenCalled();
});
