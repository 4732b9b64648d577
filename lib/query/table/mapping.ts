import { asObject, asString, asStrings, isObject, type Json, type JsonObject, own } from "../../core/json";
import { LIMITS } from "../../core/limits";
import { AlertformError } from "../../core/problems";
import { splitLast } from "./names";
import type { Field } from "./table";

/** A field, with what decides its values. */
export interface Definition extends Field {
  /** Of an alias. */
  target?: string;
  /** Of a constant_keyword. */
  constant?: Json;
  nullValue?: Json;
  ignoreAbove?: number;
  scalingFactor?: number;
  copyTo?: string[];
  /** A runtime field that a script computes. */
  scripted?: boolean;
}

export interface Mapping {
  /** Leaves, and objects under the types `object` and `nested`. */
  definitions: Map<string, Definition>;
  /** The objects that say whether fields that they do not declare are indexed. The root is "". */
  dynamic: Map<string, boolean>;
}

export const isContainer = (type: string) => type === "object" || type === "nested" || type === "passthrough";

const TYPES = new Set(
  `aggregate_metric_double alias annotated_text binary boolean byte completion constant_keyword counted_keyword date
  date_nanos date_range dense_vector double double_range exponential_histogram flattened float float_range geo_point
  geo_shape half_float histogram icu_collation_keyword integer integer_range ip ip_range join keyword long long_range
  match_only_text murmur3 nested object passthrough pattern_text percolator point rank_feature rank_features
  rank_vectors scaled_float search_as_you_type semantic_text shape short sparse_vector tdigest text token_count
  unsigned_long version wildcard`.split(/\s+/),
);
const ROOT_KEYS = ["properties", "runtime", "_meta", "_source", "_routing", "_data_stream_timestamp"];

/** Takes `{dotted field: type}`, or an Elasticsearch mapping in any of the wrappers that its APIs use. */
export function parseMapping(written: JsonObject): Mapping {
  const mapping: Mapping = { definitions: new Map(), dynamic: new Map() };
  for (const { body, settings } of unwrap(written)) {
    const normalizers = asObject(asObject(settings.analysis ?? asObject(settings.index).analysis).normalizer);
    const reader = new Reader(mapping, normalizers);
    if (isElasticsearchForm(body)) reader.root(body);
    else reader.properties(body, "", 0);
  }
  for (const definition of mapping.definitions.values()) {
    const parent = mapping.definitions.get(splitLast(definition.name)[0]);
    if (parent && !isContainer(parent.type) && parent.type !== "flattened") definition.parent = parent.name;
  }
  return mapping;
}

/** Elasticsearch takes a boolean setting as text too. */
const settingText = (value: Json | undefined) => (typeof value === "object" ? "" : String(value));

function isElasticsearchForm(body: JsonObject): boolean {
  return (
    ROOT_KEYS.some((key) => isObject(body[key])) ||
    Array.isArray(body.dynamic_templates) ||
    ["true", "false", "strict", "runtime"].includes(settingText(body.dynamic)) ||
    typeof body.date_detection === "boolean"
  );
}

function unwrap(written: JsonObject, depth = 0): { body: JsonObject; settings: JsonObject }[] {
  if (isObject(written.mappings)) return [{ body: written.mappings, settings: asObject(written.settings) }];
  if (depth > 4) return [];
  const inner =
    written.index_templates ??
    written.component_templates ??
    written.index_template ??
    written.component_template ??
    written.template;
  if (typeof inner === "object" && inner !== null && !(isObject(inner) && "type" in inner))
    return [inner].flat().flatMap((item) => unwrap(asObject(item), depth + 1));
  if (depth > 0 || "index_patterns" in written) return [];
  const members = Object.values(written).map(asObject);
  const byIndex =
    members.length > 0 && members.every((member) => isObject(member.mappings)) && !("properties" in written);
  return byIndex ? members.flatMap((member) => unwrap(member, depth + 1)) : [{ body: written, settings: {} }];
}

/** `holder[key]` is the field as it was written, by which a file's reader finds its line. */
export class UnknownFieldType extends AlertformError {
  constructor(
    name: string,
    type: unknown,
    readonly holder: JsonObject,
    readonly key: string,
  ) {
    super({
      code: "invalid-mapping",
      message: `the mapping gives "${name}" the unknown type ${JSON.stringify(type)}`,
      fix: "use an Elasticsearch field type, such as keyword, long, date or ip",
    });
  }
}

class Reader {
  constructor(
    private readonly mapping: Mapping,
    private readonly normalizers: JsonObject,
  ) {}

  root(body: JsonObject): void {
    for (const [name, field] of Object.entries(asObject(body.runtime))) {
      const { type, script, format } = asObject(field);
      if (typeof type !== "string" || !TYPES.has(type)) continue;
      this.add({ name, type, origin: "mapping", format: asString(format), scripted: script !== undefined });
    }
    this.object(body, "", 0);
  }

  properties(properties: JsonObject, prefix: string, depth: number): void {
    if (depth > LIMITS.nestingDepth)
      throw invalid(`the mapping is nested more than ${LIMITS.nestingDepth} deep`, "flatten it");
    for (const [key, written] of Object.entries(properties)) {
      if (written === undefined) continue;
      const name = prefix + key;
      const field = isObject(written) ? written : { type: written };
      const type = field.type === undefined ? "object" : field.type;
      if (typeof type !== "string" || !TYPES.has(type)) throw new UnknownFieldType(name, type, properties, key);
      this.add(this.define(name, type, field));
      if (isContainer(type)) this.object(field, name, depth + 1);
      else this.properties(asObject(field.fields), `${name}.`, depth + 1);
    }
  }

  private object(body: JsonObject, name: string, depth: number): void {
    if (settingText(body.enabled) === "false") return void this.mapping.dynamic.set(name, false);
    if (body.dynamic !== undefined)
      this.mapping.dynamic.set(name, !["false", "strict"].includes(settingText(body.dynamic)));
    this.properties(asObject(body.properties), name && `${name}.`, depth);
  }

  private add(definition: Definition): void {
    if (!this.mapping.definitions.has(definition.name)) this.mapping.definitions.set(definition.name, definition);
  }

  private define(name: string, type: string, field: JsonObject): Definition {
    const normalizer = asString(field.normalizer) ?? "";
    const filters = asStrings([asObject(own(this.normalizers, normalizer)).filter].flat());
    // A bare mapping does not say what its normalizer does, which leaves only the name to go by.
    const lowercase = filters.length > 0 ? filters.includes("lowercase") : /lower|case/i.test(normalizer);
    const number = (value: Json | undefined) => (value === undefined || value === null ? undefined : Number(value));
    return {
      name,
      type,
      origin: "mapping",
      lowercase: lowercase || undefined,
      analyzer: field.analyzer === "standard" ? undefined : asString(field.analyzer),
      format: asString(field.format),
      target: type === "alias" ? (asString(field.path) ?? "") : undefined,
      constant: type === "constant_keyword" ? field.value : undefined,
      nullValue: field.null_value,
      ignoreAbove: number(field.ignore_above),
      scalingFactor: number(field.scaling_factor),
      copyTo: asStrings([field.copy_to].flat()),
    };
  }
}

const invalid = (message: string, fix: string) => new AlertformError({ code: "invalid-mapping", message, fix });
