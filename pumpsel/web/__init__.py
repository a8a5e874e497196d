"""The page at /: static files that use the public API alone."""

from pathlib import Path

from flask import Blueprint, Response, abort, send_from_directory

_FILES = Path(__file__).with_name("static")
# Stated, because Windows takes a file's type from its registry, and a browser refuses a mistyped module.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_ASSETS = {
    file.relative_to(_FILES).as_posix(): _MEDIA_TYPES[file.suffix]
    for file in _FILES.rglob("*")
    if file.suffix in _MEDIA_TYPES
}

blueprint = Blueprint("web", __name__)


@blueprint.get("/")
def page() -> Response:
    return send_from_directory(_FILES, "index.html", mimetype="text/html")


@blueprint.get("/static/<path:name>")
def asset(name: str) -> Response:
    if name not in _ASSETS:
        abort(404)
    return send_from_directory(_FILES, name, mimetype=_ASSETS[name])
