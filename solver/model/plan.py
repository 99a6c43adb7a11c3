"""The plan: the work to be done and the teams that could do it."""

from collections.abc import Iterator, Sequence
from typing import Self

from pydantic import Field, model_validator

from solver.model.faults import Path, quote, refuse, suggest
from solver.model.fields import Cost, Duration, Id, Input, Text, Time, optional
from solver.model.limits import MAX_ORDERS, MAX_TEAMS


class Team(Input):
    id: Id
    skills: list[Id] = []
    available_until: Time | None = optional("All its work ends by then.")
    cost: Cost = Field(1.0, description="Paid once if the team does any work.")


class Order(Input):
    id: Id
    machine: Id
    skill: Id | None = optional("Any team with this skill may do it.")
    teams: list[Id] | None = optional("The qualified teams, in place of `skill`.")
    earliest_start: Time
    latest_end: Time
    duration: Duration
    penalty: Cost = Field(description="The cost of leaving it undone.")


class Plan(Input):
    name: Text | None = optional()
    teams: list[Team] = Field(max_length=MAX_TEAMS)
    orders: list[Order] = Field([], max_length=MAX_ORDERS)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        refuse("Plan", _faults(self))
        return self


def _faults(plan: Plan) -> Iterator[tuple[Path, str]]:
    yield from _repeated_ids("teams", plan.teams)
    yield from _repeated_ids("orders", plan.orders)
    teams = dict.fromkeys(team.id for team in plan.teams)
    for index, order in enumerate(plan.orders):
        if (order.skill is None) == (order.teams is None):
            yield ("orders", index, "skill"), 'Give either "skill" or "teams".'
        for team in order.teams or ():
            if team not in teams:
                yield ("orders", index, "teams"), f"There is no team {quote(team)}.{suggest(team, teams)}"
        if order.latest_end < order.earliest_start:
            yield ("orders", index, "latest_end"), "The window ends before it starts."


def _repeated_ids(section: str, items: Sequence[Team | Order]) -> Iterator[tuple[Path, str]]:
    seen = set()
    for index, item in enumerate(items):
        if item.id in seen:
            yield (section, index, "id"), "This id is used more than once."
        seen.add(item.id)
