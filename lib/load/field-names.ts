// Constructs spell a kind's fields in camelCase. The schema says which keys are fields and which are users' own.
import { z } from "zod";
import { isObject, setOwn, type Json, type JsonObject, type Path } from "../core/json";
import { camelCase } from "../core/letter-case";
import { error, type Finding, type Problem } from "../core/problems";
import { KINDS } from "../kinds/registry";

type Schema = z.core.$ZodType;

/** The objects, lists and records that a schema may stand for. */
function alternatives(schema: Schema): Schema[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return alternatives(schema.unwrap());
  if (schema instanceof z.ZodLazy) return alternatives(schema.unwrap());
  if (schema instanceof z.ZodPipe) return [schema.in, schema.out].flatMap(alternatives);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(alternatives);
  return [schema];
}

const fieldsOf = (schemas: readonly Schema[]) =>
  schemas.flatMap((schema) => (schema instanceof z.ZodObject ? Object.entries<Schema>(schema.shape) : []));
const itemsOf = (schemas: readonly Schema[]) =>
  schemas.flatMap((schema) => (schema instanceof z.ZodArray ? [schema.element] : []));
const valuesOf = (schemas: readonly Schema[]) =>
  schemas.flatMap((schema) => (schema instanceof z.ZodRecord ? [schema.valueType] : []));

/** A config with the keys of a document. A key that the schema does not name is kept as written. */
export function toSnakeCase(config: JsonObject, schema: Schema, findings: Finding[]): JsonObject {
  function convert(value: Json | undefined, candidates: readonly Schema[], path: Path): Json | undefined {
    const schemas = candidates.flatMap(alternatives);
    if (schemas.length === 0) return value;
    if (Array.isArray(value)) {
      return value.map((item, index) => convert(item, itemsOf(schemas), [...path, index]) ?? null);
    }
    if (!isObject(value)) return value;

    const fields = fieldsOf(schemas);
    const object: JsonObject = {};
    for (const [key, member] of Object.entries(value)) {
      const matches = fields.filter(([field]) => field === key || camelCase(field) === key);
      const name = matches[0]?.[0] ?? key;
      if (Object.hasOwn(object, name)) {
        const message = `"${camelCase(name)}" is also given as "${name}"`;
        findings.push(error("duplicate-field", [...path, name], message, `remove "${name}"`));
      }
      const inner = matches.length > 0 ? matches.map(([, field]) => field) : valuesOf(schemas);
      setOwn(object, name, convert(member, inner, [...path, name]));
    }
    return object;
  }
  return convert(config, [schema], []) as JsonObject;
}

interface Vocabulary {
  fields: Set<string>;
  /** Of enums. They are the same in constructs, though one may be spelled like a field. */
  values: Set<unknown>;
}

let vocabulary: Vocabulary | undefined;

function collectVocabulary(): Vocabulary {
  const found: Vocabulary = { fields: new Set(["server_id"]), values: new Set() };
  const pending = new Set<Schema>(KINDS.flatMap((kind) => kind.schemas));
  for (const next of pending) {
    const schemas = alternatives(next);
    const fields = fieldsOf(schemas);
    for (const [name] of fields) found.fields.add(name);
    for (const schema of schemas) if (schema instanceof z.ZodEnum) schema.options.forEach((o) => found.values.add(o));
    for (const inner of [...fields.map(([, field]) => field), ...itemsOf(schemas), ...valuesOf(schemas)]) {
      pending.add(inner);
    }
  }
  return found;
}

/** Quoted text, which is the user's unless it is a suggestion, or a word in snake case. */
const WORDS = /(did you mean )?"((?:[^"\\]|\\.)*)"|(?<![\w-])[a-z]+(?:_[a-z\d]+)+(?![\w-])/g;

function reword(text: string): string {
  const { fields, values } = (vocabulary ??= collectVocabulary());
  return text.replace(WORDS, (word, suggestion: string | undefined, quoted: string | undefined, at: number) => {
    if (quoted !== undefined) {
      return suggestion && fields.has(quoted) ? `${suggestion}"${camelCase(quoted)}"` : word;
    }
    const isPath = at === 0 || /^\.\w/.test(text.slice(at + word.length));
    return fields.has(word) && (isPath || !values.has(word)) ? camelCase(word) : word;
  });
}

/** A problem of a construct, in the field names that its author wrote. Any other is returned as it is. */
export function inConstructTerms(problem: Problem): Problem {
  if (problem.construct === undefined) return problem;
  return { ...problem, message: reword(problem.message), ...(problem.fix && { fix: reword(problem.fix) }) };
}
