"""What is settled before the search: pins, frozen work, and where a baseline had the rest."""

from collections.abc import Collection
from datetime import date
from functools import cached_property

from solver.model.faults import Fault, InputError, quote
from solver.model.fields import count_text
from solver.model.limits import MAX_FAULTS
from solver.model.periods import FOREVER, Span
from solver.model.schedule import Schedule
from solver.model.times import Moment
from solver.workload.baseline import GONE, Slot, slots_in
from solver.workload.diary import Diary
from solver.workload.pins import Choices
from solver.workload.soonest import soonest_span
from solver.workload.workload import Workload

NO_ROOM = "no room was found for the rest of its work order"


class Commitments:
    """Raises an `InputError` for pins that cannot be kept. Frozen work that cannot be kept only earns a warning.

    A `fixed` order has its slot for good. A `required` one is still to be placed, but may not be left undone.
    """

    def __init__(
        self,
        workload: Workload,
        frozen_until: Moment | None = None,
        baseline: Schedule | None = None,
        stranded: Collection[int] = (),
    ) -> None:
        """The frozen work that depends on the `stranded` orders, for which a search found no room, is released."""
        if isinstance(frozen_until, date) and not workload.dates.dated:
            message = 'A date needs the plan to have a "start". Add one, or give hours.'
            raise InputError.at('Option "frozen_until"', message, field="frozen_until")
        self.workload, self.baseline, self.stranded = workload, baseline, stranded
        self.opens = min(max(workload.dates.end_of(frozen_until or 0.0), 0), FOREVER)  # for all other work
        self.choices = Choices(workload, self.opens)
        self.certain = [order for order, pin in self.choices.pins.items() if pin.is_certain]
        frozen = [] if frozen_until is None else [n for n, slot in self.previous.items() if slot.start < self.opens]
        given_up = dict.fromkeys(sorted(workload.precedence.depending_on(stranded).keys() & frozen), NO_ROOM)
        while doomed := self._settle(frozen, given_up):
            given_up |= doomed
        self.warnings = self._warnings()

    @cached_property
    def previous(self) -> dict[int, Slot]:
        return slots_in(self.workload, self.baseline) if self.baseline else {}

    def refusal(self, obstacles: dict[int, str]) -> InputError:
        """Return the error for these pinned orders."""
        faults = []
        for index, obstacle in sorted(obstacles.items()):
            name, message = self.workload.orders[index].id, f"The pin cannot be kept: {obstacle}."
            place, path = f'Order {quote(name)}, field "pinned"', ("orders", index, "pinned")
            faults.append(Fault(place=place, message=message, order=name, field="pinned", path=path))
        return InputError(faults)

    def _settle(self, frozen: list[int], given_up: dict[int, str]) -> dict[int, str]:
        """Fix the pins and the frozen work. Return the frozen orders that must be given up after all, and why."""
        diary = Diary(self.choices)
        self.fixed, self.released = diary.fixed, given_up.copy()  # what gave way to those may now have its slot again
        self._keep_pins(diary)
        pinned = set(diary.fixed)
        self._keep_frozen_work(diary, set(frozen) - pinned - self.released.keys())
        needed = self.workload.precedence.needed_by([*self.fixed, *self.certain])
        self.required = needed.keys() - self.fixed.keys()
        doomed = self._doomed(needed)
        if releases := {order: why for order, why in doomed.items() if order in self.fixed and order not in pinned}:
            return releases
        if obstacles := {order: doomed[order] for order in self.certain if order in doomed}:
            raise self.refusal(obstacles)
        return {}

    def _keep_pins(self, diary: Diary) -> None:
        obstacles = self.choices.obstacles.copy()
        for order in self.certain:
            trade = self.choices.trade_of(order)
            if order not in obstacles and len(trade.teams) == trade.size:  # else the search completes its crew
                obstacles[order] = diary.fix(order, tuple(sorted(trade.teams)), self.choices.earliest.item(order)) or ""
        if any(obstacles.values()):
            raise self.refusal({order: obstacle for order, obstacle in obstacles.items() if obstacle})

    def _keep_frozen_work(self, diary: Diary, frozen: set[int]) -> None:
        """Where two orders now clash, the one that has changed gives way."""
        machine_of = {row.order: row.machine for row in self.baseline.assignments} if self.baseline and frozen else {}

        def has_changed(order: int) -> bool:
            (crew, start, end), work = self.previous[order], self.workload.orders[order]
            return GONE in crew or machine_of[work.id] != work.machine or diary.end_of(order, crew, start) != end

        for order in sorted(frozen, key=lambda order: (has_changed(order), self.previous[order])):
            if obstacle := diary.fix(order, self.previous[order].crew, self.previous[order].start):
                self.released[order] = obstacle

    def _doomed(self, needed: Collection[int]) -> dict[int, str]:
        """Do each needed order as soon as its links allow. Say why, for each that fails or depends on one that does."""
        orders, precedence = self.workload.orders, self.workload.precedence
        spans: dict[int, Span] = {}
        too_early, failed = dict[int, str](), dict[int, str]()
        for order in [*(self.required - precedence.bundle_of.keys()), *precedence.bundle_of]:
            arcs = precedence.into.get(order, ())
            if order not in needed or not all(arc.before in spans for arc in arcs):
                continue
            waits = [(spans[arc.before][arc.from_end] + arc.lag, arc) for arc in arcs]
            limits = [max((time for time, arc in waits if arc.to_end == to_end), default=0) for to_end in (False, True)]
            span = self.fixed[order].span if order in self.fixed else soonest_span(self.choices, order, *limits)
            if span and span[0] >= limits[0] and span[1] >= limits[1]:
                spans[order] = span
            elif order in self.fixed or (waits and soonest_span(self.choices, order, 0, 0)):
                before = quote(orders[max(waits)[1].before].id)
                why = f"it must follow order {before}, which cannot be done early enough"
                (too_early if order in self.fixed else failed)[order] = why
            else:
                failed[order] = "no crew can do it then"
        doomed = too_early | failed
        for order, culprit in ({} if too_early else precedence.depending_on(failed)).items():
            doomed.setdefault(order, f"it depends on order {quote(orders[culprit].id)}, which cannot be done in time")
        return doomed

    def _warnings(self) -> list[str]:
        workload, released = self.workload, list(self.released.items())
        listed = released[:MAX_FAULTS]
        warnings = [f"Frozen order {quote(workload.orders[order].id)} is released: {why}." for order, why in listed]
        if more := len(released) - len(listed):
            warnings.append(f"Also released: {count_text(more, 'more frozen order')}.")
        before = next((row.start_at for row in self.baseline.assignments), None) if self.baseline else None
        if before and workload.dates.dated and not workload.plan.timezone and before.utcoffset():
            warnings.append('The baseline is not in UTC, but this plan is. Does it lack its "timezone"?')
        return warnings
