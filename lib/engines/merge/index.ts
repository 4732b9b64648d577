export { alertBuilder } from "./builder";
