// What would help, each piece with a button that tries it in a new job.

import { revise } from "../common/api.js";
import { button, el, fill, section } from "../common/dom.js";

const TITLE = "What would help";
const AT_FIRST = 4;

export function adviceSection(job, { advice, summary }, signal) {
  if (advice?.length) return pieces(job, advice, signal);
  if (!summary.orders_unscheduled) return null;
  const offer = advice
    ? "None of the changes that were tried lowered the cost. A longer search tries more."
    : "Wrenchtime can try more people, overtime and later ends, and tell you what each would gain.";
  return section("advice", TITLE, !advice && askButton("Ask for advice", job, signal), el("p.muted", {}, offer));
}

/** When all work is done, the only advice left is to do with less, and that needs no section. */
export function fewerTeamsOffer(job, { advice, summary }, signal) {
  if (advice?.length || summary.orders_unscheduled || summary.teams_used < 2) return null;
  if (advice) return el("span.muted", {}, "The search for advice found nothing to change.");
  return askButton("What would one team fewer cost?", job, signal);
}

const askButton = (label, job, signal) => reviseButton(label, job, {}, "true", signal);

function pieces(job, advice, signal) {
  const items = advice.map(({ message, change }, index) =>
    el(
      "li",
      { hidden: index >= AT_FIRST },
      el("span", { id: `advice-${index}` }, message),
      reviseButton("Try it", job, change, "false", signal, `advice-${index}`),
    ),
  );
  function showAll() {
    for (const item of items) item.hidden = false;
    more.remove();
    items[AT_FIRST].querySelector("button").focus();
  }
  const more = items.length > AT_FIRST && button(`Show ${items.length - AT_FIRST} more`, showAll, ".link");
  const hint = el("span.muted", {}, "Each was measured alone, so gains do not add up. Trying one keeps this schedule.");
  return section("advice", TITLE, hint, el("ul.advice", {}, items), more);
}

function reviseButton(label, job, change, advise, signal, describedBy) {
  const outcome = el("span", { role: "status" });
  async function send() {
    control.disabled = true;
    fill(outcome);
    try {
      const { id } = await revise(job.id, change, { advise, frozen_until: job.options.frozen_until });
      if (!signal.aborted) location.hash = `#/jobs/${id}`;
    } catch (error) {
      fill(outcome, error.message);
      control.disabled = false;
    }
  }
  const control = el("button", { type: "button", onclick: send, "aria-describedby": describedBy }, label);
  return el("span.action", {}, control, outcome);
}
