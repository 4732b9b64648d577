import { asArray, asObject, asString, type Json, type JsonObject, jsonEqual } from "../../core/json";
import { type SourceDocument, withValue } from "../document";
import { mapObjects } from "./api-bodies";

/** What can only be settled once every file is read: exports overlap, and name each other's objects by server id. */
export function mergeExports(documents: readonly SourceDocument[]): SourceDocument[] {
  const distinct = withoutRepeats(documents);
  const ids = chooseIds(distinct);
  if (ids.size === 0) return distinct;

  const connectors = new Map<Json | undefined, string>();
  for (const [{ kind, server_id }, id] of ids) if (kind === "connector") connectors.set(server_id, id);
  const relink = (action: JsonObject) => ({ ...action, id: connectors.get(action.id) ?? action.id });
  return distinct.map((document) => {
    const value = asObject(document.value);
    const actions = actionsOf(value).length > 0 ? mapObjects(value.actions, relink) : undefined;
    const id = ids.get(value);
    if (id === undefined && actions === undefined) return document;
    return withValue(document, { ...value, id: id ?? value.id, actions: actions ?? value.actions });
  });
}

/** An export brings along the lists and connectors that its rules use, so two exports may hold the same one. */
function withoutRepeats(documents: readonly SourceDocument[]): SourceDocument[] {
  const first = new Map<string, Json>();
  return documents.filter(({ value, exported }) => {
    const { kind, list_id, namespace_type, server_id } = asObject(value);
    if (!exported || (kind !== "connector" && kind !== "exception_list")) return true;
    const key = JSON.stringify([kind, server_id, list_id, namespace_type]);
    if (first.has(key)) return !jsonEqual(first.get(key), value);
    first.set(key, value);
    return true;
  });
}

function actionsOf({ kind, actions }: JsonObject): JsonObject[] {
  return kind === "detection_rule" || kind === "classic_rule" ? asArray(actions).map(asObject) : [];
}

/** An exported rule or connector goes by its name. Kibana lets names repeat; those get the server's id as well. */
function chooseIds(documents: readonly SourceDocument[]): Map<JsonObject, string> {
  const nameOf = ({ id, name }: JsonObject) => (asString(id ?? name) ?? "").replace(/\p{Cc}+/gu, " ").trim();
  const keyOf = (value: JsonObject) => JSON.stringify([value.kind, nameOf(value)]);
  const pinned = documents
    .flatMap(({ value, exported }) => (exported ? [asObject(value)] : []))
    .filter(({ id, server_id }) => id === undefined && typeof server_id === "string");
  if (pinned.length === 0) return new Map();

  const uses = new Map<string, number>();
  for (const { value } of documents) uses.set(keyOf(asObject(value)), (uses.get(keyOf(asObject(value))) ?? 0) + 1);
  // A connector must not capture the actions of another, whose server id happens to be its name.
  const outside = new Set(
    documents.flatMap(({ value, exported }) => (exported ? actionsOf(asObject(value)).map(({ id }) => id) : [])),
  );
  return new Map(
    pinned.map((value) => {
      const [name, serverId] = [nameOf(value), value.server_id as string];
      const free = uses.get(keyOf(value)) === 1 && (name === serverId || !outside.has(name));
      return [value, (free && name) || `${name} (${serverId})`.trim()];
    }),
  );
}
