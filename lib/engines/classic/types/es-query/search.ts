import type { JsonObject } from "../../../../core/json";
import type { Deployed } from "../../../deployment";
import type { Reads } from "../../../engine";
import type { Condition } from "../../condition";
import type { Report, TypeContext } from "../../rule-type";

/** The id of the one alert of a rule without groups. */
export const UNGROUPED = "query matched";

export interface Searched {
  reports: readonly Report[];
  /** The value of an ungrouped rule that does not meet its condition. */
  unmet?: number;
  /** The time of the newest hit, if later runs may leave out documents up to it. */
  latest?: number;
}

interface Search {
  /** How a message names what was searched, such as ` in logs index`. */
  where: string;
  /** Below Kibana's address and space. */
  link: string;
  /** `since` is the `latest` of an earlier run. */
  run(now: number, since: number | undefined): Promise<Searched>;
}

/** One `searchType`. */
export interface SearchType {
  reads(params: JsonObject): Reads;
  prepare(rule: Deployed, condition: Condition, context: TypeContext): Search;
}
