"""A schedule as a workbook for planners to read and forward."""

import json
from bisect import bisect_right
from collections.abc import Callable
from datetime import date, datetime
from functools import cache
from typing import Any

from app.formats.exports.book import Book
from app.formats.exports.deadlines import days_late, due_of
from app.formats.exports.repeated_hour import mark_of
from app.formats.exports.selection import Selection
from app.formats.exports.sheet_rows import LONGEST_CELL
from app.formats.exports.weeks import weekly_load
from app.formats.tables.lists import needs_text
from solver import Advice, Assignment, Order, Schedule, Unscheduled
from solver.toolkit import HOUR, Move, Workload, to_seconds, week_edges


def schedule_workbook(workload: Workload, schedule: Schedule, selection: Selection, made_at: datetime) -> bytes:
    sheets = _Sheets(Book(made_at), workload, schedule)
    sheets.summary(selection)
    sheets.assignments()
    sheets.undone()
    sheets.weekly_load()
    if schedule.moved is not None:
        sheets.moved()
    if schedule.newly_done:
        sheets.newly_done()
    if schedule.advice is not None:
        sheets.advice()
    return sheets.book.close()


class _Sheets:
    def __init__(self, book: Book, workload: Workload, schedule: Schedule) -> None:
        self.book, self.workload, self.schedule = book, workload, schedule
        self.edges = week_edges(workload, to_seconds(max((row.end for row in schedule.assignments), default=0)))
        self._time = cache(self._moment)
        self.unit = "" if workload.dates.dated else " (h)"
        self.has_crews = bool((workload.crew_size > 1).any())
        self.has_due_dates = any(order.due is not None for order in workload.orders)
        self.extras: dict[str, Callable[[Order], Any]] = {}  # columns that only some plans need
        if self.has_crews:
            self.extras["Crew size"] = lambda order: order.crew_size
        if any(order.work_order for order in workload.orders):
            self.extras["Work order"] = lambda order: order.work_order
        if self.has_due_dates:
            self.extras[f"Due{self.unit}"] = self._due

    def summary(self, selection: Selection) -> None:
        book, plan, summary = self.book, self.workload.plan, self.schedule.summary
        sheet = book.workbook.add_worksheet("Summary")
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 42)
        sheet.set_column(1, 3, 18)
        sheet.fit_to_pages(1, 0)
        book.write_text(sheet, 0, 0, plan.name or "Maintenance schedule", book.style({"bold": True, "font_size": 16}))
        shown = selection.model_dump(by_alias=True, exclude_none=True)
        lateness = {"Orders late": summary.orders_late, "Penalties times days late within the plan": summary.lateness}
        figures = (lateness if self.has_due_dates else {}) | {
            "Busiest week": summary.busiest_week and str(summary.busiest_week),
            "Machine stops": summary.machine_stops,
        }
        rows: list[tuple[Any, ...]] = [
            *((sentence,) for sentence in [*str(summary).splitlines(), *self.schedule.warnings]),
            (),
            ("Result", ""),
            ("Orders done", summary.orders_scheduled),
            ("Orders undone", summary.orders_unscheduled),
            *((name, figure) for name, figure in figures.items() if figure is not None),
            ("Teams used", summary.teams_used),
            ("Cost: teams and penalties", summary.objective),
            ("No schedule costs less than", summary.lower_bound),
            ("Times are in", (plan.timezone or "UTC") if plan.start else "hours from the start"),
            *((f"The other sheets show only: {name}", value) for name, value in shown.items()),
            (),
            ("Skill", "Hours worked", "Hours available", "Hours undone"),
            *((row.skill, row.hours_worked, row.hours_available, row.hours_undone) for row in self.schedule.skills),
        ]
        whole = book.style({"num_format": "#,##0", "align": "left"})
        for number, row in enumerate(rows, 2):
            for column, value in enumerate(row):
                if number > 2 and not rows[number - 3]:
                    sheet.write_string(number, column, value, book.heading)
                elif len(row) == 1:
                    book.write_text(sheet, number, column, value, book.text)
                else:
                    book.write(sheet, number, column, value, whole)

    def assignments(self) -> None:
        def row(done: Assignment) -> tuple[Any, ...]:
            order, start, end = orders[index[done.order]], to_seconds(done.start), to_seconds(done.end)
            who = ", ".join(done.crew) if done.crew else done.team
            parts = "; ".join(" to ".join(map(text, part)) for part in done.stretches) if done.segments else None
            times = (self._time(start), self._time(end), bisect_right(self.edges, start))
            work = (order.duration, _skill(order), order.description, parts and parts[:32_000])
            extras = self._extras(order) if self.extras else []
            if self.has_due_dates:
                extras.append((days := days_late(self.workload, done)) and max(round(days, 2), 0.01))
            return done.order, who, done.machine, *times, *work, *extras

        orders, index, text = self.workload.orders, self.workload.order_index, cache(self._text)
        times = (f"Start{self.unit}", f"End{self.unit}", "Plan week")
        work = ("Hours", "Skill", "Description", "If it pauses, worked from")
        team, late = "Team or crew" if self.has_crews else "Team", ["Days late"] * self.has_due_dates
        headers = ("Order", team, "Machine", *times, *work, *self.extras, *late)
        self.book.table("Schedule", headers, map(row, self.schedule.assignments))

    def undone(self) -> None:
        def row(undone: Unscheduled) -> tuple[Any, ...]:
            workload, index = self.workload, self.workload.order_index[undone.order]
            order, reason = workload.orders[index], undone.reason.replace("_", " ").capitalize()
            window = (self._time(int(workload.earliest[index])), self._time(int(workload.latest[index])))
            why = (order.cost_if_undone, reason, undone.message)
            work = (_skill(order), order.duration, *window, order.description)
            return order.id, order.machine, *why, *work, *self._extras(order)

        window = (f"Earliest start{self.unit}", f"Latest end{self.unit}")
        headers = (
            "Order",
            "Machine",
            "Penalty",
            "Reason",
            "Why",
            "Skill",
            "Hours",
            *window,
            "Description",
            *self.extras,
        )
        dearest_first = sorted(self.schedule.unscheduled, key=lambda undone: -(undone.penalty or 0))
        self.book.table("Undone", headers, map(row, dearest_first))

    def weekly_load(self) -> None:
        dates, load = self.workload.dates, weekly_load(self.schedule, self.edges)
        weeks = [dates.at(edge).date() if dates.dated else f"Week {n}" for n, edge in enumerate(self.edges[:-1], 1)]
        teams = [team.id for team in self.workload.teams if team.id in load]
        rows = ((team, *(round(hours, 6) for hours in (sum(load[team]), *load[team]))) for team in teams)
        style = self.book.style({"num_format": "#,##0.0;;"})
        sheet = self.book.table("Weekly load", ("Team", "Total hours", *weeks), rows, style)
        scale = {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": "#7FBCCB"}
        sheet.conditional_format(1, 2, max(len(teams), 1), len(weeks) + 1, scale)

    def moved(self) -> None:
        assigned = {done.order: done for done in self.schedule.assignments}

        def row(move: Move) -> tuple[Any, ...]:
            done = assigned.get(move.order)
            now = (", ".join(done.teams), self._time(to_seconds(done.start))) if done else ("undone",)
            before = ", ".join(move.previous_crew or [move.previous_team])
            return move.order, before, self._time(to_seconds(move.previous_start)), *now

        headers = ("Order", "Previous team", f"Previous start{self.unit}", "Team", f"Start{self.unit}")
        self.book.table("Moved", headers, map(row, self.schedule.moved or ()))

    def newly_done(self) -> None:
        reasons = {row.order: row.previous_reason or "" for row in self.schedule.newly_done or ()}

        def row(done: Assignment) -> tuple[Any, ...]:
            start, reason = self._time(to_seconds(done.start)), reasons[done.order].replace("_", " ").capitalize()
            return done.order, ", ".join(done.teams), done.machine, start, reason, done.description

        headers = ("Order", "Team", "Machine", f"Start{self.unit}", "Why it was undone", "Description")
        self.book.table(
            "Newly done", headers, (row(done) for done in self.schedule.assignments if done.order in reasons)
        )

    def advice(self) -> None:
        def row(piece: Advice) -> tuple[Any, ...]:
            change = json.dumps(piece.change, ensure_ascii=False)
            if len(change.encode("utf-16-le")) > 2 * LONGEST_CELL:  # cut short, it could not be sent
                change = "It is too long for a cell. The JSON schedule has it."
            return piece.message, round(piece.saving, 6), piece.orders_gained, change

        rows = [*map(row, self.schedule.advice or ())] or [("No change that was tried helps.",)]
        self.book.table("Advice", ("Advice", "Saving", "Orders gained", "Change, to send to revise"), rows)

    def _extras(self, order: Order) -> list[Any]:
        return [cell(order) for cell in self.extras.values()]

    def _due(self, order: Order) -> date | float | None:
        """A day stays a day, since its end would read as the next."""
        due = due_of(self.workload, order)
        return order.due if type(order.due) is date else None if due is None else self._time(due)

    def _text(self, seconds: int) -> str:
        moment = self._moment(seconds)
        return self.workload.dates.text(seconds) + (mark_of(moment) if isinstance(moment, datetime) else "")

    def _moment(self, seconds: int) -> datetime | float:
        dates = self.workload.dates
        return dates.at(seconds).astimezone(dates.zone) if dates.dated else round(seconds / HOUR, 6)


def _skill(order: Order) -> str | None:
    return needs_text([need.model_dump() for need in order.needs]) if order.needs else order.skill
