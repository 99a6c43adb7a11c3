// What speaks against a place for an order. This is a forecast: the service has the last word.

import { count } from "../common/words.js";
import { between } from "../result/year.js";
import { INSTANT, overlap, unseated } from "./places.js";

const RULES = [qualification, timeWindow, workingTime, downtime, shutdown, links, otherPins];

/** Returns a sentence for each broken rule. */
export const brokenRules = (year, order, place) => RULES.flatMap((rule) => [...rule(year, order, place)]);

export const leavesWindow = (order, { start, end }) =>
  start < order.earliest_start - INSTANT || end > order.latest_end + INSTANT;

/** Says which work that is not pinned is in the way. */
export function displaced(year, order, place) {
  const { draft, teams, machines, orders } = year;
  const machine = machines.get(order.machine);
  const others = new Set([
    ...place.teams
      .flatMap((id) => [...between(teams.get(id).work, place.start, place.end)])
      .filter((other) => overlap(other, place)),
    ...(order.machine !== null && machine.capacity === 1 ? machine.work.filter((other) => overlap(other, place)) : []),
    ...(order.after ?? [])
      .filter((link) => isTooSoon(link, orders.get(link.order), place))
      .map((link) => orders.get(link.order)),
    ...(order.before ?? [])
      .filter((link) => isTooSoon(link, place, orders.get(link.order)))
      .map((link) => orders.get(link.order)),
  ]);
  const ids = [...others]
    .filter((other) => other !== order && !draft.pins.has(other) && !draft.isDone(other))
    .map(({ id }) => id);
  return ids.length ? `${ids.length > 3 ? count(ids.length, "order") : ids.join(", ")} will have to give way.` : "";
}

function* qualification({ teams }, order, place) {
  const stranger = unseated(
    order,
    place.teams.map((id) => teams.get(id)),
  );
  if (stranger) yield `Team ${stranger.id} is not qualified for it.`;
  if (new Set(place.teams).size < place.teams.length) yield "A team can fill only one place in its crew.";
}

function* timeWindow({ clock, draft }, order, place) {
  const change = draft.changeOf(order);
  if (leavesWindow(order, place) && !(change?.widen && change.start === place.start))
    yield `It is outside its window, ${clock.span(order.earliest_start, order.latest_end)}.`;
}

function* workingTime({ teams, draft }, _order, place) {
  for (const id of place.teams) {
    const isOff = ({ start, end }) => !between(teams.get(id).off, start + INSTANT, end - INSTANT).next().done;
    const isAway = (absence) => absence.id === id && place.stretches.some((each) => overlap(each, absence));
    if (place.stretches.some(isOff)) yield `It is outside the working time of team ${id}.`;
    else if (draft.of("absent").some(isAway)) yield `Team ${id} is absent then.`;
  }
}

function* downtime({ machines }, order, place) {
  if (machines.get(order.machine).downtime?.some((span) => overlap(span, place)))
    yield `Machine ${order.machine} cannot be released then.`;
}

function* shutdown({ shutdowns }, order, place) {
  if (!order.shutdown) return;
  const fitting = shutdowns.filter(({ id, machines }) =>
    order.shutdown === true ? !machines || machines.has(order.machine) : id === order.shutdown,
  );
  if (!fitting.some(({ start, end }) => start < place.start + INSTANT && place.end < end + INSTANT))
    yield "It must lie within a shutdown.";
}

const edge = (span, letter) => (letter === "F" ? span.end : span.start);
const isTooSoon = ({ type, lag }, first, second) => edge(first, type[0]) + lag > edge(second, type[1]) + INSTANT;

/** An order that is not pinned can make room, but only within its window. */
function* links({ orders, draft }, order, place) {
  for (const link of order.after ?? []) {
    const other = orders.get(link.order);
    const soonest = { start: other.earliest_start, end: other.earliest_start + other.duration };
    if (!draft.isDone(other) && isTooSoon(link, draft.pins.get(other) ?? soonest, place))
      yield `It must follow ${other.id}, which ${draft.pins.has(other) ? "is pinned too late" : "cannot be early enough"}.`;
  }
  for (const link of order.before ?? []) {
    const other = orders.get(link.order);
    const latest = { start: other.latest_end - other.duration, end: other.latest_end };
    if (draft.pins.has(other) && isTooSoon(link, place, draft.pins.get(other)))
      yield `It must precede ${other.id}, which is pinned too early.`;
    else if (other.team && !draft.isDone(other) && isTooSoon(link, place, latest))
      yield `It must precede ${other.id}, which would no longer fit its window.`;
  }
}

function* otherPins({ draft, machines }, order, place) {
  const sharing = [];
  for (const [other, pin] of draft.pins) {
    if (other === order || !overlap(pin, place)) continue;
    const team = pin.teams.find((id) => place.teams.includes(id));
    if (team) yield `${other.id} is pinned to team ${team} then.`;
    else if (order.machine !== null && other.machine === order.machine) sharing.push([other, pin]);
  }
  const during = (time) => sharing.filter(([, pin]) => pin.start <= time && time < pin.end).length;
  const full = sharing.find(
    ([, pin]) => during(Math.max(pin.start, place.start)) >= machines.get(order.machine).capacity,
  );
  if (full) yield `${full[0].id} is pinned on machine ${order.machine} then.`;
}
