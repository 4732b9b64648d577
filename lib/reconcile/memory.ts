import type { Purpose } from "../core/memory";

export const PLAN: Purpose = { what: "the plan", fix: "plan a part of the project at a time" };
