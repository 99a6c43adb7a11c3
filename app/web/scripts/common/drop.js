// A place where files are dropped or chosen.

import { el } from "./dom.js";

export function dropZone(prompt, hint, onfiles) {
  const input = el("input", { type: "file", multiple: true, onchange });
  const zone = el("label.drop", {}, prompt, el("span", {}, hint), input);
  for (const type of ["dragenter", "dragleave", "drop"])
    input.addEventListener(type, () => zone.classList.toggle("over", type === "dragenter"));
  function onchange() {
    const files = [...input.files];
    input.value = ""; // so that the same file can be chosen again, once it is corrected
    onfiles(files);
  }
  return zone;
}

/** A file that has changed since it was chosen cannot be sent, and that would look like an outage. */
export async function snapshot(file) {
  const content = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read, or has changed. Choose it again.`);
  });
  return new File([content], file.name);
}
