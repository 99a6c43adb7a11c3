// Pointer, wheel and keys on the Gantt chart.

import { toggleDone, togglePin } from "../change/order-actions.js";
import { firstAfter } from "../result/year.js";
import { Carried } from "./carrying.js";
import { AXIS, ROW } from "./drawing.js";
import { holds } from "./lanes.js";

const CLICK = 4; // pixels that a click may slip
const GRIP = 8; // pixels: a thinner bar is picked up only once it is selected, or a full chart could not be panned

export function listen(view, choose) {
  const { canvas, element } = view;
  let drag = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    view.carried?.cancel();
    drag = { x: event.clientX, y: event.clientY, from: view.from, top: element.scrollTop, moved: false };
    Object.assign(drag, { order: gripped(view, event), row: view.rowAt(event.offsetY) });
    canvas.setPointerCapture(event.pointerId);
  });
  // Or the browser would take a finger that carries an order up or down for scrolling.
  canvas.addEventListener("touchstart", (event) => drag?.order && event.preventDefault(), { passive: false });
  canvas.addEventListener("pointermove", (event) => {
    if (!drag) {
      const order = view.orderAt(event.offsetX, event.offsetY);
      canvas.title = order ? [order.id, order.description].filter(Boolean).join(": ") : "";
      canvas.style.cursor = gripped(view, event) ? "move" : order ? "pointer" : "";
      return;
    }
    const [across, down] = [event.clientX - drag.x, event.clientY - drag.y];
    if (!drag.moved && Math.hypot(across, down) <= CLICK) return;
    if (!drag.moved && drag.order) {
      choose(drag.order, drag.row);
      new Carried(view, drag.order, drag.row);
    }
    drag.moved = true;
    if (drag.order) return view.carried && carry(view, drag, across, event);
    view.pan(drag.from - across / view.pixelsPerHour - view.from);
    element.scrollTop = drag.top - down;
  });
  for (const type of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(type, (event) => {
      if (type === "pointerup" && drag && !drag.moved) {
        const order = view.orderAt(event.offsetX, event.offsetY);
        choose(order, order && view.rowAt(event.offsetY));
      }
      if (type === "pointerup") view.carried?.drop();
      else view.carried?.cancel();
      drag = null;
    });
  }
  canvas.addEventListener("wheel", (event) => roll(view, event), { passive: false });
  element.addEventListener("keydown", (event) => press(view, event, choose));
  element.addEventListener("blur", () => view.carried?.cancel());
}

function gripped(view, { offsetX, offsetY, pointerType }) {
  const order = view.orderAt(offsetX, offsetY);
  if (!order) return null;
  const isWide = pointerType === "mouse" && order.duration * view.pixelsPerHour >= GRIP;
  return isWide || order === view.selected ? order : null;
}

/** Past the chart's edge, the view follows. A drag straight up or down keeps the time. */
function carry(view, drag, across, { offsetX, offsetY }) {
  const { carried, element } = view;
  const beyond = (value, low, high) => value - Math.min(Math.max(value, low), high);
  const [right, down] = [
    beyond(offsetX, view.labels, element.clientWidth),
    beyond(offsetY, AXIS, element.clientHeight - 2),
  ];
  if (right) view.pan((Math.sign(right) * 8) / view.pixelsPerHour);
  if (down) element.scrollTop += (Math.sign(down) * ROW) / 3;
  const row = view.rowAt(offsetY - down) ?? carried.row;
  const hours = across / view.pixelsPerHour + view.from - drag.from;
  if (Math.abs(hours) * view.pixelsPerHour <= CLICK) carried.put(row, carried.origin.start);
  else carried.putNear(row, carried.origin.start + hours);
}

function carryingKeys(carried, { shiftKey }) {
  const hours = shiftKey ? 24 : carried.step;
  return {
    ArrowLeft: () => carried.nudge(0, -hours),
    ArrowRight: () => carried.nudge(0, hours),
    ArrowUp: () => carried.nudge(-1, 0),
    ArrowDown: () => carried.nudge(1, 0),
    Enter: () => carried.drop(),
    Escape: () => carried.cancel(),
  };
}

function changingKeys(view) {
  const { year, selected, marked } = view;
  if (!selected) return {};
  const row = view.kind === "team" && marked ? marked : view.rowOf(selected);
  return {
    m: () => row && year.draft.whereIs(selected) && new Carried(view, selected, row),
    p: () => togglePin(year, selected),
    d: () => toggleDone(year, selected),
  };
}

function roll(view, event) {
  const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
  if (event.ctrlKey || event.metaKey) view.zoomTo(view.hours * 1.004 ** event.deltaY, view.timeAt(event.offsetX));
  else if (sideways) view.pan((event.deltaX || event.deltaY) / view.pixelsPerHour);
  else return;
  event.preventDefault();
}

function press(view, event, choose) {
  function go(rows, orders) {
    const { order, row } = neighbour(view, rows, orders);
    if (!order) return;
    choose(order, row);
    view.scrollToRow(row);
    if (order.start < view.from || order.end > view.from + view.hours)
      view.pan(order.start - view.from - view.hours / 3);
  }
  const sideways = (sign) => (event.shiftKey ? view.pan((sign * view.hours) / 4) : go(0, sign));
  const act = {
    ArrowLeft: () => sideways(-1),
    ArrowRight: () => sideways(1),
    ArrowUp: () => go(-1, 0),
    ArrowDown: () => go(1, 0),
    "+": () => view.zoomTo(view.hours / 2),
    "=": () => view.zoomTo(view.hours / 2),
    "-": () => view.zoomTo(view.hours * 2),
    Escape: () => choose(null),
    ...(view.carried ? carryingKeys(view.carried, event) : changingKeys(view)),
  }[event.key.length > 1 ? event.key : event.key.toLowerCase()];
  if (event.key === "z" && (event.ctrlKey || event.metaKey)) view.year.draft.undo();
  if (!act || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  act();
}

/** Returns, with its row, the order so many rows and orders from the selected one or, with none in sight, the first that is. */
function neighbour(view, rows, orders) {
  const busy = view.rows.filter((row) => row.work.length);
  const { selected } = view;
  const placed = selected?.team && selected.end > view.from && selected.start < view.from + view.hours;
  const index = busy.indexOf(
    placed && !(view.marked && holds(view.marked, selected)) ? view.rowOf(selected) : view.marked,
  );
  const row = busy[placed ? index + rows : Math.max(index, 0)];
  if (!row) return {};
  const wanted = placed ? firstAfter(row.work, selected.start) + orders : firstAfter(row.work, view.from);
  return { row, order: row.work[Math.min(wanted, row.work.length - 1)] };
}
