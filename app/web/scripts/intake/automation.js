// The answers as a command and as a request, for whoever automates them.

import { query, save } from "../common/api.js";
import { button, el } from "../common/dom.js";
import { filesOf, optionsOf, ROSTER_FILE, rosterFile } from "./answers.js";
import { hint } from "./parts.js";

const forShell = (word) => (/^[\w./:=,@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const line = (label, words) => el("pre", { "aria-label": label }, words.map(forShell).join(" "));

export function automation(files, answers) {
  const options = optionsOf(answers);
  const names = filesOf(files, answers).map(({ name }) => (name.startsWith("-") ? `./${name}` : name));
  const flags = Object.entries(options).flatMap(([name, value]) =>
    name === "advise" ? ["--advise"] : [`--${name.replaceAll("_", "-")}`, value],
  );
  const url = new URL(`v1/jobs?${query(options)}`, location.href).href;
  // Unquoted, curl would take a comma or semicolon in a name for its own syntax.
  const uploads = names.flatMap((name) => ["-F", `files=@${/[,;"]/.test(name) ? JSON.stringify(name) : name}`]);
  const saveRoster = button(`Download ${ROSTER_FILE}`, () => save(rosterFile(answers.roster), ROSTER_FILE), ".link");
  return [
    line("Command", ["wrenchtime", "solve", ...names, ...flags, "-o", "schedule.xlsx"]),
    line("Request", ["curl", ...uploads, url]),
    answers.roster && hint("Both read your head counts from a table. ", saveRoster),
  ];
}
