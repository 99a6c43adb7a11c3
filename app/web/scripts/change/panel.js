// Gathers the changes to a schedule, and replans with them.

import { revise, submit } from "../common/api.js";
import { button, el, fill } from "../common/dom.js";
import { refusal } from "../common/messages.js";
import { count } from "../common/words.js";
import { openForm } from "./form.js";
import { freezeField } from "./freeze.js";
import { changeItem, inWords } from "./list.js";
import { absence, headCount, urgentOrder } from "./plan-forms.js";
import { changesOf } from "./request.js";
import { tablesField } from "./tables.js";

const FORMS = { "Add an urgent order": urgentOrder, "Mark someone absent": absence, "Change a head count": headCount };

export function changePanel(year, job) {
  const { draft } = year;
  const [place, list, outcome, tables] = [el("div"), el("ol.changes"), el("div"), tablesField()];
  const openers = Object.entries(FORMS).map(([title, form]) =>
    button(title, () => openForm(place, { title, ...form(year) })),
  );
  const tally = button("", () => list.scrollIntoView({ block: "center" }), ".link");
  const latest = el("span.muted.latest", { "aria-live": "polite" });
  const undo = button("Undo", () => draft.undo());
  const go = button("Replan", replan, ".primary");
  const tray = el("div.tray", {}, tally, latest, undo, go);

  function show() {
    const { changes, history } = draft;
    fill(
      list,
      changes.map((change) => changeItem(year, change)),
    );
    fill(outcome);
    const broken = list.querySelectorAll("li:has(.broken)").length;
    tally.textContent = count(changes.length, "change") + (broken ? `, ${broken} against a rule` : "");
    tally.classList.toggle("broken", broken > 0);
    latest.textContent = changes.length ? inWords(year, changes.at(-1)) : "";
    tally.hidden = latest.hidden = !changes.length;
    undo.hidden = !changes.length && !history.length;
    tray.classList.toggle("pending", changes.length > 0);
  }

  async function replan() {
    go.disabled = true;
    fill(outcome, el("progress"));
    try {
      const { id } = await send(year, job, await tables.read());
      draft.set([]);
      location.hash = `#/jobs/${id}`;
    } catch (error) {
      fill(outcome, refusal(error, "Nothing was replanned. Correct this and try again."));
      outcome.scrollIntoView({ block: "center" });
    }
    go.disabled = false;
  }

  const parts = [el("div.row", {}, openers), place, list, outcome, freezeField(year, job), tables.element, tray];
  draft.addEventListener("change", show);
  draft.keepAs(`wrenchtime-changes-${job.id}`);
  return parts;
}

async function send(year, job, files) {
  const [freeze] = year.draft.of("freeze");
  const options = { frozen_until: freeze?.until ?? job.options.frozen_until, advise: "false" };
  if (!files.length) return revise(job.id, await changesOf(year, job), options);
  if (year.draft.changes.some((change) => change !== freeze))
    throw new Error("Newer tables cannot go with other changes. Replan with the tables first, or leave them out.");
  const isWholePlan = /\.json$/i.test(files[0].name); // a revision would read it as changes
  return isWholePlan ? submit(files, { ...options, baseline: job.id }) : revise(job.id, files, options);
}
