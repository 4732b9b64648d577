import { asArray, asObject, sortedSet } from "../../core/json";
import { type Finding, type Problem, warning } from "../../core/problems";
import { type Documents, problemAt, type SourceDocument } from "../document";
import { readAlertingRule } from "./alerting-rules";
import { connectorFrom, detectionRuleFrom } from "./api-bodies";
import { gatherExceptions } from "./exceptions";
import { partOf, restate } from "./restate";
import { readRuleFile } from "./rule-file";
import { readSavedConnector, readSavedRule } from "./saved-objects";
import { shapeOf } from "./shapes";
import { gapsIn, someOf } from "./summaries";

/** Turns what one file holds in other tools' shapes into documents with a `kind`. The rest stays as it is. */
export function convertForeign({ documents, problems }: Documents): Documents {
  const file = new Conversion([...problems]);
  for (const document of documents) file.add(document);
  return file.finish();
}

class Conversion {
  private readonly documents: SourceDocument[] = [];
  private readonly lists: SourceDocument[] = [];
  private readonly items: SourceDocument[] = [];
  private readonly disabled: SourceDocument[] = [];
  private readonly others: SourceDocument[] = [];

  constructor(private readonly problems: Problem[]) {}

  add(document: SourceDocument): void {
    const value = asObject(document.value);
    const exported = { ...document, exported: true };
    switch (shapeOf(value)) {
      case "rule file":
        this.take(readRuleFile(document));
        break;
      case "detection rule":
        this.documents.push(restate(document, detectionRuleFrom(value)));
        break;
      case "alerting rule":
        this.take(readAlertingRule(exported));
        break;
      case "connector":
        if (value.is_preconfigured || value.is_system_action) this.report(document, BUILT_IN);
        else this.documents.push(restate(exported, connectorFrom(value), [], { server_id: ["id"] }));
        break;
      case "saved rule":
        if (asObject(value.attributes).enabled === false) this.disabled.push(document);
        this.take(readSavedRule(exported));
        break;
      case "saved connector":
        this.documents.push(readSavedConnector(exported));
        break;
      case "other saved object":
        this.others.push(document);
        break;
      // Only an export has all of a list's items. To declare a list from an API's answer would be to empty it.
      case "exception list":
        (document.exported ? this.lists : this.documents).push(document);
        break;
      case "exception item":
        (document.exported ? this.items : this.documents).push(document);
        break;
      case "summary":
        for (const gap of gapsIn(value)) this.report(document, gap);
        break;
      case "page":
        if (Number(value.total) > asArray(value.data).length) this.report(document, ONE_PAGE);
        for (const rule of membersOf(document, "data")) this.add(rule);
        break;
      case "exceptions file":
        for (const exception of membersOf(exported, "exceptions")) {
          this.lists.push(partOf(exception, ["container"]));
          for (const item of membersOf(exception, "items")) this.items.push(item);
        }
        break;
      case "connectors file":
        this.documents.push(...membersOf(exported, "action_connectors").map(readSavedConnector));
        break;
      case "actions file":
        this.report(document, LOOSE_ACTIONS);
        break;
      case undefined:
        this.documents.push(document);
    }
  }

  finish(): Documents {
    this.take(gatherExceptions(this.lists, this.items));
    const [disabled, other] = [this.disabled[0], this.others[0]];
    if (disabled) {
      const count = this.disabled.length === 1 ? "this rule" : `${this.disabled.length} rules`;
      const message = `a saved-object export marks every rule as disabled, so applying it would switch ${count} off`;
      const fix = "set enabled to true where the rule should run, or use alertform import";
      this.report(disabled, warning("exported-disabled", ["attributes", "enabled"], message, fix));
    }
    if (other) {
      const types = sortedSet(this.others.map(({ value }) => JSON.stringify(asObject(value).type)));
      const message = `saved objects of these types were skipped: ${someOf(types)}`;
      this.report(other, warning("skipped-objects", ["type"], message, "import them in Kibana, if rules need them"));
    }
    return { documents: this.documents, problems: this.problems };
  }

  private take({ documents, problems }: Documents): void {
    for (const document of documents) this.documents.push(document);
    for (const problem of problems) this.problems.push(problem);
  }

  private report(document: SourceDocument, finding: Finding): void {
    this.problems.push(problemAt(document, finding));
  }
}

function membersOf(document: SourceDocument, field: string): SourceDocument[] {
  return asArray(asObject(document.value)[field]).map((_, index) => partOf(document, [field, index]));
}

const BUILT_IN = warning(
  "skipped-objects",
  [],
  "this connector is set in Kibana's own configuration, so it was skipped",
  "remove it; rules can still use it by its id",
);

const ONE_PAGE = warning(
  "incomplete-export",
  ["total"],
  "this is one page of a longer answer",
  "save the other pages too, or use alertform import",
);

const LOOSE_ACTIONS = warning(
  "skipped-objects",
  ["actions"],
  "actions in a file of their own are not added to any rule, so they were skipped",
  "move each into its rule's file, as [[rule.actions]]",
);
