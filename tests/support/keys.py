"""Keys to call with."""

from pumpsel.services.keys import Scope, create_key


def bearer(database, portal="north", scopes=tuple(Scope), **more):
    """The header of a new key, by default with every scope."""
    return {"Authorization": f"Bearer {create_key(database, portal, scopes, **more)[1]}"}
