"""Tables: NumPy record arrays whose rows are declared as classes."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, Protocol, TypeVar, cast, get_type_hints, overload

import numpy as np
from numpy.typing import NDArray

Row_co = TypeVar("Row_co", covariant=True)
Row = TypeVar("Row")

Index = Annotated[int, np.int32]
Ints = NDArray[np.int64]
Indices = NDArray[np.int32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Table(Protocol[Row_co]):
    """A kernel reads `orders[i].duration`; Python reads the column `orders["duration"]`."""

    @overload
    def __getitem__(self, key: int, /) -> Row_co: ...
    @overload
    def __getitem__(self, key: str, /) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: slice | NDArray[Any], /) -> "Table[Row_co]": ...
    def __setitem__(self, key: Any, value: Any, /) -> None: ...
    def __iter__(self) -> Iterator[Row_co]: ...
    def __len__(self) -> int: ...
    def copy(self) -> "Table[Row_co]": ...
    def take(self, rows: NDArray[Any]) -> "Table[Row_co]": ...


def table(row: type[Row], size: int, **columns: Any) -> Table[Row]:
    """Return `size` rows, zero except for the given columns."""
    rows = np.zeros(size, _layout(cast(type, row)))
    for name, values in columns.items():
        rows[name] = values
    return cast(Table[Row], rows)


def copied(rows: Table[Row]) -> Table[Row]:
    """NumPy would copy field by field, which takes several times as long as copying the bytes."""
    array = cast(NDArray[Any], rows)
    return cast(Table[Row], array.view(np.uint8).copy().view(array.dtype))


@cache
def _layout(row: type) -> np.dtype[Any]:
    hints = get_type_hints(row, include_extras=True)
    return np.dtype([(name, np.int32 if hint == Index else hint) for name, hint in hints.items()], align=True)
