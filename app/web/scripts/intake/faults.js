// The service's messages, for someone who has a form in place of options.

import { el } from "../common/dom.js";

/** Drops the sentences that tell a script's author which option to set. */
export const plainly = (message) =>
  message
    .split(/(?<=\.) (?=[A-Z])/)
    .filter((sentence) => !/\boption "|in "defaults"/.test(sentence))
    .join(" ") || message;

export function cautionList(cautions) {
  const items = cautions.map((text) => el("li", {}, plainly(text)));
  return items.length > 0 && el("div.notice", { role: "note" }, el("ul", {}, items));
}
