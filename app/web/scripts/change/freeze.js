// The field that freezes the past.

import { button, el, field } from "../common/dom.js";
import { present, timeInput } from "./times.js";

export function freezeField(year, job) {
  const { clock, draft } = year;
  const frozen = job.options.frozen_until || null;
  const { input, read } = timeInput(clock, { type: "date", isEnd: true, required: false });
  function take() {
    const isHalfTyped = clock.dated && input.value.startsWith("0"); // its year
    if (isHalfTyped) return;
    if (input.value) draft.add({ about: "freeze", kind: "freeze", until: input.value, end: read() });
    else draft.remove(draft.of("freeze")[0]);
  }
  function upToYesterday() {
    input.valueAsNumber = clock.wall(present(year)) - 86_400_000;
    take();
  }
  input.addEventListener("change", take);
  draft.addEventListener("change", () => {
    const until = draft.of("freeze")[0]?.until ?? "";
    if (input.value !== until) input.value = until; // setting it would interrupt typing
  });
  return el(
    "div.row.fields",
    {},
    field(clock.dated ? "Freeze work up to and including" : "Freeze work that starts before hour", input),
    present(year) > 0 && button("Up to yesterday", upToYesterday),
    frozen && el("span.muted", {}, `Without another, it stays frozen up to ${String(frozen).replace("T", " ")}.`),
  );
}
