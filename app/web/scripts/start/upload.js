// Takes a plan's files. Those that need nothing are solved at once, and the others go to the guide.

import { preview, submit } from "../common/api.js";
import { el, fill } from "../common/dom.js";
import { dropZone, snapshot } from "../common/drop.js";
import { refusal } from "../common/messages.js";
import { noAnswers } from "../intake/answers.js";
import { guide } from "../intake/guide.js";
import { recall } from "../intake/memory.js";
import { adviceTick, secondsField, tick } from "../intake/parts.js";

const PROMPT = "Drop a plan here, or choose it";

export function uploader() {
  const outcome = el("div");
  const prompt = el("strong", {}, PROMPT);
  const hint = "An export from SAP, Maximo or another system as it is, a workbook, CSV files, or JSON";
  const drop = dropZone(prompt, hint, (files) => files.length && send(() => files));
  const settings = el(
    "form.settings",
    { onsubmit: (event) => event.preventDefault() },
    adviceTick(false),
    el(
      "details",
      {},
      el("summary", {}, "Options"),
      tick("Let me check how a table is read, even if it needs nothing", { name: "check" }),
      el("div.row.fields", {}, secondsField("")),
    ),
  );
  const element = el("div.intake", {}, drop, settings, outcome);

  async function send(getFiles) {
    if (element.inert) return;
    element.inert = true;
    prompt.textContent = PROMPT;
    fill(outcome, el("p.muted", { role: "status" }, "Reading the plan…"), el("progress"));
    try {
      await open(await Promise.all((await getFiles()).map(snapshot)));
    } catch (error) {
      fill(outcome, refusal(error));
    }
    element.inert = false;
    outcome.querySelector("h3")?.focus();
  }

  async function open(files) {
    const { check, ...given } = Object.fromEntries(new FormData(settings));
    const seen = files.every((file) => /\.json$/i.test(file.name)) ? null : await preview(files, {});
    const needsNothing = seen?.ready && !seen.cautions.length && !recall(seen) && !check;
    if (!seen?.tables.length || needsNothing) {
      location.hash = `#/jobs/${(await submit(files, given)).id}`;
      return;
    }
    fill(outcome, await guide(files, seen, { ...noAnswers(), ...given }));
    prompt.textContent = `${files.map((file) => file.name).join(", ")} · choose another`;
  }

  return { element, send };
}
