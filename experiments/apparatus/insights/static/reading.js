export { clamp } from "/static/runtime/numbers.js";
export { Memo } from "./memo.js";
