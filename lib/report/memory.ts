import type { Purpose } from "../core/memory";

export const REPORT: Purpose = {
  what: "the report",
  fix: "use --format json, which is written in pieces, or ask for less at once",
};
