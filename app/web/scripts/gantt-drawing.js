// Paints the rows and the hours that a GanttView has in sight.

import { between } from "./year.js";

export const [LABELS, AXIS, ROW] = [150, 28, 28]; // pixels
const TICK_SPACING = 78;
const FONT = "12px system-ui, sans-serif";
const COLOURS = {
  ink: "#1b2a30",
  muted: "#55666d",
  line: "#e6ecee",
  off: "#e2e7e9",
  work: "#2b7a8f",
  moved: "#f3c26b",
  window: "#8a4b00",
  marked: "#fff3d9",
};
const HATCHING = hatching();

export function drawGantt(view) {
  const { clientWidth: width, clientHeight: height, scrollTop } = view.element;
  if (width <= LABELS) return;
  const pen = sizedPen(view.canvas, width, height);
  const [from, to, scale] = [view.from, view.from + view.hours, view.pixelsPerHour];
  const x = (hours) => Math.min(Math.max(LABELS + (hours - from) * scale, LABELS - 9), width + 9);
  const blockers = new Set(view.selected?.blocked_by);
  const frame = { pen, x, from, to, width, blockers, selected: view.selected };
  const first = Math.floor(scrollTop / ROW);
  const rows = view.rows
    .slice(first, first + Math.ceil(height / ROW) + 1)
    .map((row, index) => [row, AXIS + (first + index) * ROW - scrollTop]);
  const ticks = view.year.clock.ticks(from, to, TICK_SPACING / scale).filter((tick) => tick.at >= from);

  box(pen, "#fff", 0, 0, width, height);
  for (const [row, y] of rows) drawTimeOff(frame, row, y);
  for (const { at } of ticks) box(pen, "#d5dee1", Math.round(x(at)), 0, 1, height);
  for (const [row, y] of rows) {
    drawWork(frame, row, y);
    const { selected } = view;
    if (selected && (selected[view.kind] ?? view.marked) === row.id) drawWindow(frame, y);
    box(pen, row.id === view.marked ? COLOURS.marked : "#fff", 0, y, LABELS, ROW);
    box(pen, COLOURS.line, 0, y + ROW - 1, width, 1);
    text(pen, COLOURS.ink, row.id, 8, y + ROW / 2, LABELS - 14, row.id === view.marked);
  }
  box(pen, "#f4f6f6", 0, 0, width, AXIS);
  box(pen, "#d5dee1", LABELS - 1, 0, 1, height);
  text(pen, COLOURS.muted, view.kind === "team" ? "Team" : "Machine", 8, AXIS / 2, LABELS);
  for (const { at, label } of ticks) {
    box(pen, "#93a5ab", Math.round(x(at)), AXIS - 8, 1, 8);
    if (x(at) + pen.measureText(label).width < width - 4) text(pen, COLOURS.muted, label, x(at) + 4, AXIS / 2, width);
  }
}

function drawTimeOff({ pen, x, from, to }, row, y) {
  for (const { start, end } of between(row.off ?? row.downtime ?? [], from, to)) {
    const width = x(end) - x(start);
    // From afar, nights and weekends would only blur the work.
    if (width > 3 || row.downtime) box(pen, row.off ? COLOURS.off : HATCHING, x(start), y, Math.max(width, 1), ROW);
  }
}

function drawWork({ pen, x, from, to, selected, blockers }, row, y) {
  let painted = -1;
  for (const order of between(row.work, from, to)) {
    const [left, right] = [x(order.start), x(order.end)];
    const standsOut = order === selected || blockers.has(order.id);
    const moved = order.previous_team !== undefined;
    if (right < painted && !standsOut && !moved) continue; // many orders share a pixel
    painted = Math.floor(right) + 1;
    const colour = moved ? COLOURS.moved : COLOURS.work;
    if (order.segments) box(pen, colour, left, y + ROW / 2 - 1, right - left, 2);
    let widest = { start: 0, width: 0 };
    for (const stretch of order.stretches) {
      const [start, room] = [x(stretch.start), x(stretch.end) - x(stretch.start)];
      const width = room > 3 ? room - 1 : Math.max(room, 1);
      box(pen, colour, start, y + 5, width, ROW - 11);
      if (moved) box(pen, COLOURS.ink, start, y + ROW - 8, width, 3);
      if (width > widest.width) widest = { start, width };
    }
    const start = Math.max(widest.start, LABELS) + 4;
    if (widest.width > 34)
      text(pen, moved ? COLOURS.ink : "#fff", order.id, start, y + ROW / 2, widest.start + widest.width - start - 2);
    if (standsOut)
      outline(pen, order === selected ? COLOURS.ink : "#a3261d", [], left - 1, y + 4, right - left + 1, ROW - 9);
  }
}

function drawWindow({ pen, x, selected }, y) {
  const [left, right] = [x(selected.earliest_start), x(selected.latest_end)];
  outline(pen, COLOURS.window, [5, 3], left, y + 1, Math.max(right - left, 2), ROW - 3);
}

function sizedPen(canvas, width, height) {
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  return Object.assign(pen, { font: FONT, textBaseline: "middle", lineWidth: 2 });
}

function hatching() {
  const tile = Object.assign(document.createElement("canvas"), { width: 6, height: 6 }).getContext("2d");
  box(tile, "#fdf1f0", 0, 0, 6, 6);
  for (let step = 0; step < 6; step++) box(tile, "#c9827b", step, 5 - step, 1, 1);
  return tile.createPattern(tile.canvas, "repeat");
}

function box(pen, colour, ...rectangle) {
  pen.fillStyle = colour;
  pen.fillRect(...rectangle);
}

function outline(pen, colour, dashes, ...rectangle) {
  pen.strokeStyle = colour;
  pen.setLineDash(dashes);
  pen.strokeRect(...rectangle);
}

function text(pen, colour, words, x, y, room, bold = false) {
  if (bold) pen.font = `bold ${FONT}`;
  const { width } = pen.measureText(words);
  const fitting = Math.floor((words.length * (room - 12)) / width);
  pen.fillStyle = colour;
  if (width <= room || fitting > 1) pen.fillText(width <= room ? words : `${words.slice(0, fitting)}…`, x, y, room);
  if (bold) pen.font = FONT;
}
