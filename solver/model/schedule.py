"""The schedule: who does what and when, what is left undone, and how good that is."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, BaseModel, Field
from pydantic.dataclasses import dataclass

from solver.model.fields import Id, count_text, listed, number_text, optional, to_seconds
from solver.model.periods import Span

Phase = Literal["searching", "polishing", "advising"]
StopReason = Literal["optimal", "time_limit", "iteration_limit", "exhausted", "stopped"]
Reason = Literal[
    "no_qualified_team",
    "window_too_short",
    "outside_working_time",
    "machine_unavailable",
    "machine_busy",
    "teams_busy",
    "not_worth_a_team",
    "predecessor_undone",
    "work_order_incomplete",
    "sequence_too_long",
    "crew_too_large",
    "no_shutdown",
]


Hours = Annotated[float, Field(ge=-1e9, le=1e9, allow_inf_nan=False, description="Hours from the plan's start.")]


class Segment(BaseModel):
    start: Hours
    end: Hours
    start_at: AwareDatetime | None = optional()
    end_at: AwareDatetime | None = optional()


@dataclass(slots=True, kw_only=True)  # a tenth of a model's size, and there are many
class Assignment:
    order: Id
    team: Id
    crew: list[Id] | None = optional("All of its teams, if there are several. `team` is the first.")
    machine: Id | None = optional("If it holds one.")
    start: Hours
    end: Hours
    start_at: AwareDatetime | None = optional("In a dated plan.")
    end_at: AwareDatetime | None = optional("In a dated plan.")
    segments: list[Segment] | None = optional("If the work pauses: the times at which it goes on.")
    description: str | None = optional()

    @property
    def teams(self) -> list[str]:
        return self.crew or [self.team]

    @property
    def stretches(self) -> list[Span]:
        """When the work goes on, in seconds."""
        if not self.segments:
            return [(to_seconds(self.start), to_seconds(self.end))]
        return [(to_seconds(part.start), to_seconds(part.end)) for part in self.segments]


class Unscheduled(BaseModel):
    order: Id
    reason: Reason
    message: str
    machine: Id | None = optional()
    penalty: float | None = optional()
    extend_by: float | None = optional("Hours by which its window must end later, for it to be possible at all.")
    blocked_by: list[Id] = listed("The orders that hold its machine or its team at the best time for it.")
    description: str | None = optional()


class Move(BaseModel):
    """Where the baseline had an order that now has another team, crew or start, or is undone."""

    order: Id
    previous_team: Id
    previous_crew: list[Id] | None = optional()
    previous_start: Hours
    previous_start_at: AwareDatetime | None = optional()


class Difference(BaseModel):
    """An order in two schedules. Each gives its team and start, or why it is undone, or nothing if it lacks it."""

    order: Id
    machine: Id | None = optional()
    description: str | None = optional()
    previous_team: Id | None = optional()
    previous_crew: list[Id] | None = optional()
    previous_start: Hours | None = optional("Hours from the start of the first schedule's own plan.")
    previous_start_at: AwareDatetime | None = optional()
    previous_reason: Reason | None = optional()
    team: Id | None = optional()
    crew: list[Id] | None = optional()
    start: Hours | None = optional()
    start_at: AwareDatetime | None = optional()
    reason: Reason | None = optional()


class TeamHours(BaseModel):
    team: Id
    hours_worked: float
    hours_available: float
    hours_undone: float = Field(description="Of the undone orders that it is qualified for.")


class SkillHours(BaseModel):
    skill: Id
    hours_worked: float
    hours_available: float = Field(description="Of all the teams that have the skill.")
    hours_undone: float


class BusiestWeek(BaseModel):
    """The week in which a trade, the used teams that have the same skills, works the largest share of its hours."""

    start: Hours
    start_at: AwareDatetime | None = optional()
    load: float = Field(description="That share, from 0 to 1.")
    skills: list[Id]

    def __str__(self) -> str:
        when = f"{self.start_at:%Y-%m-%d}" if self.start_at else f"hour {number_text(self.start)}"
        return f"{self.load:.0%} of the hours of {', '.join(self.skills) or 'the teams'}, from {when}"


class Summary(BaseModel):
    objective: float = Field(description="The cost of the teams used plus the penalties of undone orders.")
    lower_bound: float = Field(description="No schedule of this plan costs less.")
    gap: float = Field(description="(objective - lower_bound) / objective")
    teams_used: int
    penalty: float
    unavoidable_penalty: float = Field(description="That of the orders which could not be done even alone.")
    orders_scheduled: int
    orders_unscheduled: int
    orders_late: int | None = optional("Scheduled orders that end after they are due.")
    lateness: float | None = optional("The sum of their penalties times their days late.")
    machine_stops: int | None = optional("Unbroken runs of work, summed over the machines.")
    busiest_week: BusiestWeek | None = optional()
    orders_moved: int | None = optional("In a replan.")
    stop_reason: StopReason | None = Field(description="Null while the job runs.")

    def __str__(self) -> str:
        total = self.orders_scheduled + self.orders_unscheduled
        teams = count_text(self.teams_used, "team")
        moved = "" if self.orders_moved is None else f"; {self.orders_moved:,} moved"
        late = f"; {self.orders_late:,} late" if self.orders_late else ""
        percent = f"{Decimal(f'{100 * self.gap:.2g}'):f}"  # two digits, and no exponent
        proof = f"no schedule costs less than {number_text(self.lower_bound)} (gap {percent}%)"
        return (
            f"{self.orders_scheduled:,} of {total:,} orders done by {teams}{late}{moved}.\n"
            f"Cost {number_text(self.objective)}: {proof if self.gap else 'proven optimal'}.\n"
            f"Penalties {number_text(self.penalty)}, "
            f"of which {number_text(self.unavoidable_penalty)} for orders that could not be done even alone."
        )


class Advice(BaseModel):
    """A change to the plan, and what it gained in a schedule that was made with it."""

    message: str
    change: dict[str, Any] = Field(description="A body for `revise`.")
    saving: float = Field(description="By how much the cost falls. Negative if it rises, as it may when a team goes.")
    orders_gained: int = Field(description="How many more orders are done. Negative if fewer.")


class Schedule(BaseModel):
    summary: Summary
    assignments: list[Assignment]
    unscheduled: list[Unscheduled]
    moved: list[Move] | None = optional("In a replan.")
    newly_done: list[Difference] | None = optional("In a replan: the orders that the baseline left undone.")
    teams: list[TeamHours] = []
    skills: list[SkillHours] = []
    warnings: list[str] = listed("Of a replan, such as frozen work that had to be released.")
    advice: list[Advice] | None = optional("With `advise`: what would help, best first.")
    series: str | None = optional("In a dated plan: shared with its replans. Calendars know their events by it.")


class Progress(BaseModel):
    elapsed: float = Field(description="Seconds of solving so far.")
    time_limit: float
    phase: Phase = Field(
        "searching", description="Polishing chooses among schedules of the same cost. Advising tries changed plans."
    )
    iterations: int
    objective: float
    lower_bound: float
