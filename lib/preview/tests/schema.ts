import { z } from "zod";
import { LIMITS } from "../../core/limits";
import { MERGE_STRATEGIES } from "../../engines/merge/model";
import { DIALECTS } from "../../kinds/kind";
import { BadSeries, parseSeries } from "./series";
import { parseInstant, parseTime } from "./times";

const TIME = `is not a time; write how long after the start, such as 90s or 1h30m (up to ${LIMITS.testYears} years), or 2026-01-31T12:00:00Z`;

const text = z.string().min(1);
const texts = z.union([text, z.array(text).min(1)]);
const fields = z.record(z.string(), z.unknown());
const count = z.int().min(1);
const time = z.union([z.string().refine((value) => parseTime(value, 0) !== undefined, TIME), z.literal(0)], TIME);
const status = z.enum(["pending", "active", "recovering", "inactive", "recovered"]);
const rule = text.describe("One of the test's rules. Default: all of them.");
const group = fields.describe("The series, by the values of its grouping fields; a classic alert, by its id.");
const listOrNone = <T extends z.ZodType>(item: T) => z.union([z.array(item), z.literal("none")]);

const series = texts.superRefine((written, context) => {
  try {
    parseSeries(written);
  } catch (thrown) {
    if (!(thrown instanceof BadSeries)) throw thrown;
    context.addIssue({ code: "custom", message: thrown.message, params: { code: "invalid-series" } });
  }
});

const events = z.strictObject({
  at: time
    .describe("When the event happens, or the series starts; -2d is before the start. Default for a series: 0.")
    .optional(),
  fields: fields.describe("What the event holds, or each event of the series.").optional(),
  count: count.describe("Copies of each event. Default: 1.").optional(),
  field: text.describe("The field that takes the values of the series.").optional(),
  series: series.describe("Such as: 0.5 every 1m for 5m, then nothing for 2m, then 0.5 to 0.9 for 10m").optional(),
  file: text.describe("NDJSON, JSON or CSV, relative to this file.").optional(),
  index: text.describe("Without it, the events are in every index.").optional(),
});

const action = z.strictObject({
  at: time,
  action: z.enum(["ack", "unack", "snooze", "unsnooze", "mute", "unmute"]),
  rule: rule.optional(),
  group: group.optional(),
  until: time.describe("When a snooze ends. Default: never.").optional(),
});

const alert = z.strictObject({
  rule: rule.optional(),
  group: group.optional(),
  status: status.describe("Default: active. A signal or a detection alert has none.").optional(),
  data: fields.describe("Some of the columns of its latest row.").optional(),
  fields: fields.describe("Part of the document of a detection or classic alert.").optional(),
  count: count.describe("How many such alerts. Default: 1.").optional(),
});

const notification = z.strictObject({
  policy: text.optional(),
  connector: text.describe("The id of an action's connector.").optional(),
  action_group: text.describe("Such as recovered.").optional(),
  count: count.describe("How many such notifications. Default: 1.").optional(),
  series: z.array(alert).min(1).describe("All the series that it carries.").optional(),
  payload: fields.describe("Part of what the workflow receives, or of the rendered parameters.").optional(),
  contains: z.record(z.string(), texts).describe("Text that these members of the payload hold.").optional(),
});

const expectation = z.strictObject({
  at: time.optional(),
  from: time.describe("Default: 0.").optional(),
  to: time.describe("The end of a range, which is part of it.").optional(),
  rule: rule.optional(),
  group: group.optional(),
  status: status.describe("Of the series, throughout.").optional(),
  alerts: listOrNone(alert)
    .describe("All that are open, throughout; of a detection rule, all that it writes.")
    .optional(),
  policy: text.describe("Looks only at this policy's notifications.").optional(),
  connector: text.describe("Looks only at the actions of this connector.").optional(),
  notifications: listOrNone(notification).describe("All that are sent in that time.").optional(),
});

const settings = z.strictObject({
  rules: texts.describe("Ids, names or addresses, with * for anything.").optional(),
  start: z
    .string()
    .refine((value) => parseInstant(value) !== undefined, "is not a time; write it as 2026-01-31T12:00:00Z")
    .describe("When the rules first run. Default: the first event of a file, else 2026-01-01T00:00:00Z.")
    .optional(),
  dialect: z.enum(DIALECTS).optional(),
  merge_strategy: z.enum(MERGE_STRATEGIES).describe("For detection alerts. Default: missingFields.").optional(),
  ignore_fields: z.array(text).describe("Names, or /regex/, that are never merged into an alert.").optional(),
  mapping: z.union([text, fields]).describe("Field types, or a file of them.").optional(),
});

export const testSchema = z.strictObject({
  name: text,
  ...settings.shape,
  events: z.array(events),
  actions: z.array(action).optional(),
  expect: z.array(expectation).optional(),
});

/** Settings at the top hold for each test that does not have its own. */
export const testFileSchema = z.strictObject({ ...settings.shape, tests: z.array(testSchema).min(1) });

export type RuleTest = z.infer<typeof testSchema>;
export type WrittenEvents = z.infer<typeof events>;
export type WrittenAlert = z.infer<typeof alert>;
export type WrittenNotification = z.infer<typeof notification>;
export type Expectation = z.infer<typeof expectation>;
