"""The bundled example: a generated iron ore plant. It is believable, but it is no real plant's data."""

import random
from typing import Any

from solver import Plan

WEEK = 168
AREAS = {"crusher": 3, "screen": 4, "conveyor": 12, "ball-mill": 2, "slurry-pump": 8, "filter": 3}
TEAMS = {"mechanical": 5, "electrical": 3, "lubrication": 2}
ROUTINES = [("lubrication", 1, 1.5), ("mechanical", 2, 6), ("electrical", 4, 4), ("mechanical", 13, 20)]


def example_plan() -> Plan:
    chance = random.Random(1)
    orders: list[dict[str, Any]] = []
    for machine in (f"{kind}-{number + 1}" for kind, count in AREAS.items() for number in range(count)):
        for skill, weeks, hours in ROUTINES:
            for week in range(chance.randrange(weeks), 52, weeks):
                window = {"earliest_start": week * WEEK, "latest_end": week * WEEK + 72}
                work = {"machine": machine, "skill": skill, "duration": hours, "penalty": 20 * hours}
                orders.append({"id": 4001 + len(orders), **work, **window})
    teams = [{"id": f"{skill}-{n + 1}", "skills": [skill]} for skill, count in TEAMS.items() for n in range(count)]
    return Plan.model_validate({"name": "Example iron ore plant (generated)", "teams": teams, "orders": orders})
