"""What the lists of stored things share."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Connection, Table, func, select

Conditions = Sequence[ColumnElement[bool]]


def has_words(folded: ColumnElement[str], search: str | None) -> Conditions:
    """That each word of `search` is in the case-folded text. `%` and `_` are plain text."""
    return [folded.contains(word, autoescape=True) for word in (search or "").casefold().split()]


def count(connection: Connection, table: Table, conditions: Conditions) -> int:
    return connection.execute(select(func.count()).select_from(table).where(*conditions)).scalar_one()
