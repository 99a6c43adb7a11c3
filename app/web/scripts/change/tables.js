// The place where newer tables are dropped.

import { button, el } from "../common/dom.js";
import { dropZone, snapshot } from "../common/drop.js";

const PROMPT = "Or drop newer tables here";

export function tablesField() {
  let chosen = [];
  const prompt = el("strong", {}, PROMPT);
  const drop = dropZone(prompt, "Each replaces the table of its kind. All else stays.", choose);
  const forget = button("Leave these files out", () => choose([]), ".link");
  forget.hidden = true;
  function choose(files) {
    chosen = files;
    prompt.textContent = files.map((file) => file.name).join(", ") || PROMPT;
    forget.hidden = !files.length;
  }
  return { element: el("div.tables", {}, drop, forget), read: () => Promise.all(chosen.map(snapshot)) };
}
