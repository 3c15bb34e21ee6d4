"""thermodb: from tables in papers to parameters that can be trusted."""

from typing import TYPE_CHECKING, Any

from thermodb.errors import ThermodbError
from thermodb.version import __version__

if TYPE_CHECKING:
    from thermodb.database import Database

__all__ = ["Database", "ThermodbError", "__version__"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `thermodb --help` does not wait for pandas.
    if name == "Database":
        from thermodb.database import Database

        return Database
    raise AttributeError(f"module 'thermodb' has no attribute {name!r}")
