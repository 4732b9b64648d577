import { isObject, type Json, type JsonObject } from "../core/json";
import { once } from "../core/once";
import { error, warning } from "../core/problems";
import { closest, didYouMean } from "../core/suggest";
import type { Flaw } from "./document";
import { documentSchema, KIND_BY_VALUE } from "./document-schema";
import { oneOf } from "./shape/explain";
import { fieldsOf, schemasAt } from "./shape/walk";

export const SKIPPED = "not-a-resource";

/** Fields that files of every sort have. */
const COMMON_FIELDS = new Set(["$schema", "id", "name", "description", "version", "enabled", "type", "tags"]);

const KIND_NAMES = [...KIND_BY_VALUE.keys()];
const fieldsByKind = once(() =>
  KIND_NAMES.map((kind) => ({ kind, fields: new Set(fieldsOf(schemasAt(documentSchema, { kind }, []))) })),
);

/** For a document whose `kind` is absent or none of ours. Skipping a real resource would let prune delete it. */
export function explainKind(value: Json): Flaw {
  const choose = `use ${oneOf(KIND_NAMES)}`;
  const object = isObject(value) ? value : {};
  const { kind } = object;
  if (typeof kind === "string") {
    const related = KIND_NAMES.filter(
      (name) => KIND_BY_VALUE.get(name)?.name === kind || name.split("_").includes(kind),
    );
    const fix = didYouMean(kind, KIND_NAMES) ?? (related.length > 0 ? `use ${oneOf(related)}` : choose);
    return error("unknown-kind", ["kind"], `no kind is named ${JSON.stringify(kind.slice(0, 100))}`, fix);
  }
  if (kind !== undefined) return error("unknown-kind", ["kind"], "kind must be the name of a kind", choose);

  const likely = likelyKinds(object);
  const slip = Object.keys(object).find((key) => closest(key, ["kind"]));
  if (slip !== undefined && (likely.length > 0 || isKind(object[slip]))) {
    return { ...error("missing-kind", [slip], `${slip} is not a known field`, 'did you mean "kind"?'), part: "key" };
  }
  if (likely.length > 0) return error("missing-kind", [], "this document has no kind", `add kind: ${oneOf(likely)}`);
  if (wrapsResources(value)) {
    const fix = "move each to the top level, with --- between them or as a list";
    return error("missing-kind", [], "this document has no kind, but has resources inside it", fix);
  }
  const fix = `${misnamed(object) ?? "give it a kind"}, or leave the file out with sources in alertform.yaml`;
  return warning(SKIPPED, [], "this document has no kind, so it was skipped", fix);
}

/** Tests and settings are known by their file's name alone. */
function misnamed({ tests, project, targets }: JsonObject): string | undefined {
  if (Array.isArray(tests)) return "if these are rule tests, end the file's name in .test.yaml";
  if (typeof project !== "string" && !isObject(targets)) return undefined;
  return "if these are the project's settings, name the file alertform.yaml";
}

function isKind(value: Json | undefined): boolean {
  return typeof value === "string" && KIND_BY_VALUE.has(value);
}

function likelyKinds(object: JsonObject): string[] {
  const keys = Object.keys(object);
  const scored = fieldsByKind().map(({ kind, fields }) => {
    const known = keys.filter((key) => fields.has(key));
    const telling = known.some((key) => !COMMON_FIELDS.has(key)) && known.length >= Math.min(2, keys.length);
    return { kind, score: telling ? known.length : 0 };
  });
  const best = Math.max(1, ...scored.map(({ score }) => score));
  return scored.filter(({ score }) => score === best).map(({ kind }) => kind);
}

function wrapsResources(value: Json): boolean {
  if (typeof value !== "object" || value === null) return false;
  return Object.values(value).some((member) =>
    (Array.isArray(member) ? member : [member]).some((item) => isObject(item) && isKind(item.kind)),
  );
}
