"""The schedule: who does what and when, what is left undone, and how good that is."""

from typing import Literal

from pydantic import BaseModel, Field

from solver.model.fields import Id, number_text

StopReason = Literal["optimal", "time_limit", "iteration_limit", "exhausted", "stopped"]
Reason = Literal[
    "no_qualified_team",
    "window_too_short",
    "outside_working_time",
    "machine_unavailable",
    "machine_busy",
    "teams_busy",
    "not_worth_a_team",
]


class Assignment(BaseModel):
    order: Id
    team: Id
    machine: Id
    start: float = Field(allow_inf_nan=False, description="Hours from the plan's start.")
    end: float = Field(allow_inf_nan=False, description="Hours from the plan's start.")


class Unscheduled(BaseModel):
    order: Id
    reason: Reason
    message: str


class Summary(BaseModel):
    objective: float = Field(description="The cost of the teams used plus the penalties of undone orders.")
    lower_bound: float = Field(description="No schedule of this plan costs less.")
    gap: float = Field(description="(objective - lower_bound) / objective")
    teams_used: int
    penalty: float
    unavoidable_penalty: float = Field(description="That of the orders which could not be done even alone.")
    orders_scheduled: int
    orders_unscheduled: int
    stop_reason: StopReason | None = Field(description="Null while the job runs.")

    def __str__(self) -> str:
        total = self.orders_scheduled + self.orders_unscheduled
        teams = "1 team" if self.teams_used == 1 else f"{self.teams_used:,} teams"
        proof = f"no schedule costs less than {number_text(self.lower_bound)} (gap {100 * self.gap:.2g}%)"
        return (
            f"{self.orders_scheduled:,} of {total:,} orders done by {teams}.\n"
            f"Cost {number_text(self.objective)}: {proof if self.gap else 'proven optimal'}.\n"
            f"Penalties {number_text(self.penalty)}, "
            f"of which {number_text(self.unavoidable_penalty)} for orders that could not be done even alone."
        )


class Schedule(BaseModel):
    summary: Summary
    assignments: list[Assignment]
    unscheduled: list[Unscheduled]


class Progress(BaseModel):
    elapsed: float = Field(description="Seconds of solving so far.")
    time_limit: float
    iterations: int
    objective: float
    lower_bound: float
