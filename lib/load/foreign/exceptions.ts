import { asArray, asObject, compareText, type JsonObject, jsonEqual } from "../../core/json";
import { error } from "../../core/problems";
import { type Documents, problemAt, type SourceDocument, withValue } from "../document";
import { exceptionItemFrom, exceptionListFrom } from "./api-bodies";
import { restate } from "./restate";

const listKey = ({ list_id, namespace_type }: JsonObject) => JSON.stringify([list_id, namespace_type ?? "single"]);
const itemKey = ({ value }: SourceDocument) => JSON.stringify(asObject(value).item_id ?? null);

/** An export gives each item a line of its own. This puts them under their lists, in order of `item_id`. */
export function gatherExceptions(lists: readonly SourceDocument[], items: readonly SourceDocument[]): Documents {
  const byList = new Map(lists.map(({ value }) => [listKey(asObject(value)), [] as SourceDocument[]]));
  const problems = items.flatMap((item) => {
    const body = asObject(item.value);
    if (byList.get(listKey(body))?.push(restate(item, exceptionItemFrom(body)))) return [];
    const message = `this item belongs to the exception list ${JSON.stringify(body.list_id)}, which is not in this file`;
    const fix = "export the list with its items, and check that both have one namespace_type";
    return [problemAt(item, error("missing-list", ["list_id"], message, fix))];
  });
  const documents = lists.map((list) => withItems(list, distinct(byList.get(listKey(asObject(list.value))) ?? [])));
  return { documents, problems };
}

/** Exports that are joined into one file repeat the lists that they share. */
function distinct(items: readonly SourceDocument[]): SourceDocument[] {
  return items
    .map((item) => ({ item, key: itemKey(item) }))
    .sort((a, b) => compareText(a.key, b.key))
    .filter(({ item }, index, sorted) => !jsonEqual(item.value, sorted[index - 1]?.item.value))
    .map(({ item }) => item);
}

function withItems(list: SourceDocument, items: readonly SourceDocument[]): SourceDocument {
  const body = asObject(list.value);
  const all = [...items.map(({ value }) => value), ...asArray(body.items)];
  return {
    ...withValue(list, { ...exceptionListFrom(body), items: all }),
    broken: list.broken || items.some(({ broken }) => broken),
    locate(path, part) {
      const item = path[0] === "items" && typeof path[1] === "number" ? items[path[1]] : undefined;
      return item ? item.locate(path.slice(2), part) : list.locate(path, part);
    },
  };
}
