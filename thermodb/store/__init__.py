"""The only code that knows DuckDB."""

from thermodb.store.connection import Store
from thermodb.store.session import Session

__all__ = ["Session", "Store"]
