"""Reads JSON, refusing what could be read in two ways."""

import json
import re
from collections import Counter
from typing import Any

from solver import InputError
from solver.model.faults import quote


def is_json(text: str) -> bool:
    """Also if a comment comes first, so that the fault is told in JSON's terms."""
    return re.match(r'\s*((//|/\*|#|```).*\n\s*)?(\{|\[\s*[][{"\d])', text[:10_000]) is not None


def parse_json(text: str, name: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields = dict(pairs)
        if len(fields) < len(pairs):
            repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
            place = f"{name}, item {quote(fields['id'])}" if "id" in fields else name
            raise InputError.at(place, f"The field {quote(repeated)} is given twice.")
        return fields

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        cut_off = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "it is cut off" if cut_off else error.msg.removesuffix(" at").lower()
        raise InputError.at(place, f"This is not valid JSON: {cause}.", line=error.lineno) from None
    except RecursionError:
        raise InputError.at(name, "It is nested too deeply.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError.at(name, "It holds a number with thousands of digits.") from None
