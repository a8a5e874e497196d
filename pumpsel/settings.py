"""What the environment sets, and where the files that ship with pumpsel lie."""

import os
import sys
from pathlib import Path
from urllib.parse import urlsplit


class SetupError(Exception):
    """pumpsel cannot run as it is set up. The message says what to change."""


def database_url() -> str:
    return os.environ.get("PUMPSEL_DATABASE_URL") or f"sqlite:///{_data_folder() / 'pumpsel.db'}"


def starter_catalog() -> bool:
    value = os.environ.get("PUMPSEL_STARTER_CATALOG", "").strip().lower()
    if value in ("0", "false", "no", "off"):
        return False
    if value in ("", "1", "true", "yes", "on"):
        return True
    raise SetupError(f"PUMPSEL_STARTER_CATALOG must be true or false, not {value!r}.")


def cors_origins() -> list[str]:
    return os.environ.get("PUMPSEL_CORS_ORIGINS", "").replace(",", " ").split()


def origin(text: str) -> str:
    """An allowed origin as a browser sends it: lower case, with no path and no default port."""
    refusal = SetupError(f"{text!r} is not an origin: write each in full, as https://portal.example.com.")
    try:
        parts = urlsplit(text.lower().rstrip("/"))
    except ValueError:
        raise refusal from None
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.path or "*" in text:
        raise refusal
    return f"{parts.scheme}://{parts.netloc}".removesuffix(":443" if parts.scheme == "https" else ":80")


def shipped(folder: str) -> Path:
    """`migrations` or `seed_data`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def _data_folder() -> Path:
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home()) / "pumpsel"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "pumpsel"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "pumpsel"
