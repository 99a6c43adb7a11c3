// Everything about one order.

import { button, el, facts } from "./dom.js";
import { number, REASONS } from "./words.js";

export function orderDetails({ clock, orders }, order, reveal) {
  const blockers = order.blocked_by?.map((id) => button(id, () => reveal(orders.get(id)), ".link"));
  return [
    el("h3", {}, `Order ${order.id}`, order.description && `: ${order.description}`),
    order.reason && el("p", {}, el("b", {}, `Undone. ${REASONS[order.reason]}. `), order.message),
    facts([
      ["Machine", order.machine],
      ["Team", order.team],
      ["Skill", order.skill],
      ["Work", `${number(order.duration)} h${order.segments ? ` in ${order.segments.length} stretches` : ""}`],
      ["Scheduled", order.team && clock.span(order.start, order.end)],
      ["Window", clock.span(order.earliest_start, order.latest_end)],
      ["Penalty if undone", number(order.penalty)],
      ["Before the replan", order.previous_team && `${order.previous_team}, ${clock.moment(order.previous_start)}`],
      ["Blocked by (outlined)", blockers && el("span.row", {}, blockers)],
    ]),
  ];
}
