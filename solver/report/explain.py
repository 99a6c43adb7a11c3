"""Says why each undone order is undone, and what would help."""

from solver.engine.problem import Problem
from solver.engine.state import Placements
from solver.model.faults import quote
from solver.model.schedule import Unscheduled
from solver.report.impossible import Excuse, impossible
from solver.report.left_out import left_out
from solver.workload.workload import Workload


def explain(problem: Problem, placements: Placements) -> list[Unscheduled]:
    """List the undone orders in the plan's sequence."""
    workload = problem.workload
    causes = dict([*impossible(problem), *left_out(problem, placements)])
    unscheduled = []
    for index, excuse in sorted((_consequences(workload, causes) | causes).items()):
        order = workload.orders[index]
        details = {"machine": order.machine, "penalty": workload.penalty[index], "description": order.description}
        unscheduled.append(Unscheduled(order=order.id, **excuse, **details))
    return unscheduled


def _consequences(workload: Workload, causes: dict[int, Excuse]) -> dict[int, Excuse]:
    """Trace each order that only depends on others back to one that has a cause of its own."""
    precedence, orders, excuses = workload.precedence, workload.orders, dict[int, Excuse]()
    culprit_of = precedence.depending_on(order for order in causes if order in precedence.bundle_of)
    for index, culprit in culprit_of.items():
        name, work_order = quote(orders[culprit].id), orders[index].work_order
        before = next((arc.before for arc in precedence.into.get(index, ()) if arc.before in culprit_of), None)
        if work_order and work_order == orders[culprit].work_order:
            reason, lead = (
                "work_order_incomplete",
                f"Work order {quote(work_order)} is done whole, and {name} is undone.",
            )
        elif before is None:
            reason, lead = (
                "work_order_incomplete",
                f"Work order {quote(work_order)} needs order {name}, which is undone.",
            )
        else:
            root = "" if before == culprit else f" for want of {name}"
            reason, lead = "predecessor_undone", f"It follows order {quote(orders[before].id)}, which is undone{root}."
        excuses[index] = {"reason": reason, "message": f"{lead[:-1]}: {_lowered(causes[culprit]['message'])}"}
    return excuses


def _lowered(sentence: str) -> str:
    return f"it n{sentence[1:]}" if sentence.startswith("Needs ") else sentence[0].lower() + sentence[1:]
