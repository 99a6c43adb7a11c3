// Leads from an export to a job, step by step. The service reads the files again after each answer.
//
// A step is a function of { files, first, seen, answers, change, go }, where `seen` is the latest preview. It returns
// { title, body, footer, read, action }: `read` turns its form into changed answers, and `action` labels its button.

import { preview, submit } from "../common/api.js";
import { button, el, fill } from "../common/dom.js";
import { refusal } from "../common/messages.js";
import { filesOf, optionsOf } from "./answers.js";
import { columnsStep } from "./columns.js";
import { datesStep } from "./dates.js";
import { goalStep } from "./goal.js";
import { forget, recall, remember } from "./memory.js";
import { hasNewTrades, peopleStep } from "./people.js";
import { questionsStep } from "./questions.js";

const STEPS = { Columns: columnsStep, Questions: questionsStep, Dates: datesStep, People: peopleStep, Goal: goalStep };
const NAMES = Object.keys(STEPS);

/** `first` is the preview without answers, and `blank` the answers to begin with. */
export async function guide(files, first, blank) {
  const element = el("div.guide");
  const trouble = el("div");
  let [seen, answers, at, step, isRecalled] = [first, blank, "Columns", null, false];

  async function learn(changes) {
    const next = { ...answers, ...changes };
    if (JSON.stringify(next) !== JSON.stringify(answers)) seen = await preview(filesOf(files, next), optionsOf(next));
    answers = next;
  }

  async function busy(work) {
    element.inert = true;
    fill(trouble, el("progress", { "aria-label": "Reading the plan" }));
    const focus = await work().then(
      (target) => {
        fill(trouble);
        return target;
      },
      (error) => fill(trouble, refusal(error, "That was not accepted.")).closest("form").querySelector(".primary"),
    );
    element.inert = false;
    focus?.focus();
  }

  /** Takes answers without leaving the step, and keeps the planner's place in it. */
  function change(changes) {
    const { name } = document.activeElement;
    const scrolled = [...element.querySelectorAll(".scroll")].map((each) => each.scrollLeft);
    return busy(async () => {
      await learn(changes);
      const heading = show(at);
      for (const [index, each] of element.querySelectorAll(".scroll").entries()) each.scrollLeft = scrolled[index] ?? 0;
      return element.querySelector("form").elements.namedItem(name) ?? heading;
    });
  }

  const typed = (submitter) => step.read?.(new FormData(element.querySelector("form"), submitter)) ?? {};

  /** Leaving a step keeps what was typed in it, but does not answer an open question. */
  const go = (name) =>
    busy(async () => {
      if (at !== "Questions" && element.querySelector("form").checkValidity()) await learn(typed());
      return show(name);
    });

  function proceed(event) {
    event.preventDefault();
    const changes = typed(event.submitter);
    busy(async () => {
      if (at === "Goal" && whatIsOpen() === "Goal") return schedule({ ...answers, ...changes });
      await learn(changes);
      if (seen.questions.length) return show("Questions");
      if (!seen.ready) return show(at);
      return show(isRecalled || at === "Goal" ? whatIsOpen() : following());
    });
  }

  async function schedule(final) {
    const job = await submit(filesOf(files, final), optionsOf(final));
    remember(first, final);
    location.hash = `#/jobs/${job.id}`;
  }

  const following = () => NAMES[Math.max(NAMES.indexOf(at) + 1, NAMES.indexOf("Dates"))];

  function whatIsOpen() {
    if (seen.questions.length) return "Questions";
    return hasNewTrades(seen, answers) ? "People" : "Goal";
  }

  function startAfresh() {
    forget(first);
    [seen, answers, isRecalled] = [first, blank, false];
    show("Columns").focus();
  }

  function show(name) {
    at = name;
    step = STEPS[at]({ files, first, seen, answers, change, go });
    const heading = el("h3", { tabindex: -1 }, step.title);
    const faults = seen.errors.filter((fault) => !fault.option);
    const { action = at === "Goal" ? "Make the schedule" : "Continue" } = step;
    const buttons = el(
      "div.row.actions",
      {},
      action && el("button.primary", { type: "submit" }, action),
      at !== NAMES[0] && button("Back", () => go(NAMES[NAMES.indexOf(at) - 1])),
    );
    const mustChange = faults.length > 0 && refusal({ faults }, "Correct this in the file or in your answers.");
    fill(
      element,
      stepList(at, go),
      isRecalled && recalledNote(startAfresh),
      el("form", { onsubmit: proceed }, heading, mustChange, step.body, fill(trouble), buttons, step.footer),
    );
    return heading;
  }

  const recalled = recall(first);
  if (recalled) {
    const given = Object.entries(blank).filter(([, value]) => value && typeof value === "string");
    await learn({ ...recalled, ...Object.fromEntries(given) }).then(
      () => {
        isRecalled = true;
      },
      () => forget(first), // the service no longer takes them
    );
  }
  show(isRecalled ? whatIsOpen() : "Columns");
  return element;
}

function stepList(at, go) {
  const item = (name) =>
    el(
      "li",
      {},
      el("button", { type: "button", "aria-current": name === at && "step", onclick: () => go(name) }, name),
    );
  return el("ol.steps", { "aria-label": "Steps" }, NAMES.map(item));
}

const recalledNote = (startAfresh) =>
  el(
    "p.notice.notes",
    {},
    "Your answers for the last file with these headers are filled in. ",
    button("Forget them", startAfresh, ".link"),
  );
