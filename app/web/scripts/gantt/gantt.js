// The Gantt chart's section: its tools, its search and the selected order.

import { orderActions } from "../change/order-actions.js";
import { button, el, fill, section, toggle } from "../common/dom.js";
import { listen } from "./input.js";
import { orderDetails } from "./order-details.js";
import { darkness, palette } from "./palette.js";
import { search } from "./search.js";
import { GanttView } from "./view.js";

const SPANS = { All: Infinity, Month: 730, Week: 168, Day: 24, Hours: 6 };
const HELP =
  "Choose an order for its details, or drag it to another time or team. Drag the background to pan; Ctrl and the wheel, or + and −, zoom. Arrow keys go from order to order; M picks one up and Enter drops it, P pins it, D marks it done.";

export function ganttSection(year, signal) {
  const caption = el("span.muted.caption");
  const details = el("div.details", { "aria-live": "polite" }, el("p.muted", {}, HELP));
  const view = new GanttView(year, caption, signal);
  const by = toggle("Rows", { team: "By team", machine: "By machine" }, (kind) => view.groupBy(kind));
  const found = search(
    year,
    reveal,
    (machine) => showRow("machine", machine),
    (team) => showRow("team", team),
  );

  let actions = null;
  year.draft.addEventListener("change", () => actions?.refresh());

  function choose(order, row) {
    view.select(order, row);
    actions = order && orderActions(year, order);
    fill(details, order ? [...orderDetails(year, order, reveal), actions.element] : el("p.muted", {}, HELP));
  }

  function showRow(kind, id) {
    by.choose(kind);
    view.groupBy(kind);
    view.scrollToRow(view.rowNamed(id));
  }

  /** Shows the order within its window or, if it is undone, what holds its place. */
  function reveal(order) {
    const blocker = order.reason === "teams_busy" && year.orders.get(order.blocked_by?.[0]);
    const kind = order.team ? view.kind : blocker ? "team" : "machine";
    choose(order);
    by.choose(kind);
    view.groupBy(kind);
    if (blocker) view.scrollToRow(view.rowOf(blocker));
    const isWide = order.team && order.latest_end - order.earliest_start > 60 * (order.end - order.start);
    const [start, end] = isWide ? [order.start, order.end] : [order.earliest_start, order.latest_end];
    const margin = Math.max((isWide ? 10 : 0.3) * (end - start), order.duration, 1);
    view.showSpan(start - margin, end + margin);
    element.scrollIntoView();
  }

  function showWeek(index, team) {
    showRow("team", team);
    view.showSpan(year.weeks[index].start, year.weeks[index].end);
    element.scrollIntoView();
    view.element.focus({ preventScroll: true });
  }

  const step = (label, sign, act) =>
    el("button", { type: "button", "aria-label": label, title: label, onclick: act }, sign);
  const tools = el(
    "div.row",
    {},
    el(
      "div.group",
      {},
      Object.entries(SPANS).map(([label, hours]) => button(label, () => view.zoomTo(hours))),
    ),
    el(
      "div.group",
      {},
      step("Earlier", "←", () => view.pan(-view.hours)),
      step("Zoom out", "−", () => view.zoomTo(2 * view.hours)),
      step("Zoom in", "+", () => view.zoomTo(view.hours / 2)),
      step("Later", "→", () => view.pan(view.hours)),
    ),
    caption,
  );
  const orders = [...year.orders.values()];
  const hasLinks = orders.some((order) => order.after);
  const keys = {
    work: "Work",
    moved: year.moved && "Moved",
    pending: "Not yet replanned",
    pinned: "Pinned",
    off: "Time off",
    downtime: "Downtime",
    shutdown: year.shutdowns.length > 0 && "Shutdown",
    window: "Selected order's window",
    due: orders.some((order) => order.due !== undefined) && "When it is due",
    earlier: hasLinks && "What it follows",
    later: hasLinks && "What follows it",
  };
  const legend = el(
    "p.row.legend",
    {},
    Object.entries(keys).map(([style, label]) => label && el(`span.${style}`, {}, label)),
  );
  const element = section(
    "gantt",
    "Schedule",
    el("div.row", {}, found.input, by.element),
    tools,
    found.matches,
    el("div.stage", {}, view.element, view.tip),
    legend,
    details,
  );
  function recolour() {
    for (const [name, colour] of Object.entries(palette())) legend.style.setProperty(`--key-${name}`, colour);
    view.redraw();
  }
  darkness.addEventListener("change", recolour, { signal });
  recolour();
  by.choose(view.kind);
  listen(view, choose);
  return { element, reveal, showWeek };
}
