// What the service has to say of a plan: its cautions, its routine notes and its faults.

import { el, notice } from "./dom.js";
import { count } from "./words.js";

const list = (texts) =>
  el(
    "ul",
    {},
    texts.map((text) => el("li", {}, text)),
  );

/** Cautions change what the result means, so they are never folded away. */
export function warnings({ warnings: all, cautions }) {
  const notes = all.filter((text) => !cautions.includes(text));
  const title = "Before you rely on this schedule";
  const summary = el("summary", {}, `${count(notes.length, "note")} on this plan`);
  return [
    cautions.length > 0 &&
      el("div.notice.cautions", { role: "note", "aria-label": title }, el("strong", {}, title), list(cautions)),
    notes.length > 0 &&
      el("details.notice.notes", { open: notes.length < 3 && !cautions.length }, summary, list(notes)),
  ];
}

export function refusal(
  { message, faults = [] },
  title = "The plan was not accepted. Correct this and send it again.",
) {
  if (!faults.length) return notice(message);
  const item = (fault) => el("li", {}, el("b", {}, `${fault.place}: `), fault.message);
  return notice(title, el("ul", {}, faults.map(item)));
}
