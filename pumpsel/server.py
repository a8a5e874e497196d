"""Running the app as a service: warmed, logged, and under waitress or another WSGI server."""

import logging
import socket
from typing import Any

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask

from pumpsel.api.headers import new_request_id
from pumpsel.api.inputs import MAX_UPLOAD_BYTES, too_large
from pumpsel.api.problems import PROBLEM_JSON, problem_text
from pumpsel.app import create_app
from pumpsel.services.startup import warm_up

THREADS = 4


def application() -> Flask:
    """For a WSGI server: `gunicorn --preload "pumpsel.server:application()"`."""
    log_to_stderr()
    app = create_app()
    # Closed afterwards, so that forked workers share the packed catalogue but no connection.
    with app.extensions["pumpsel.database"] as database:
        warm_up(database)
    return app


def log_to_stderr() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("pumpsel").setLevel(logging.INFO)
    # It warns of every request that waits for a thread, which under load is each one.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


class _ProblemTask(ErrorTask):  # type: ignore[misc]
    """What waitress refuses before the app sees it is problem+json too."""

    def execute(self) -> None:
        error = self.request.error
        detail = too_large(MAX_UPLOAD_BYTES).description if error.code == 413 else error.body
        body = problem_text(error.code, str(detail), new_request_id())
        self.status = f"{error.code} {error.reason}"
        self.response_headers.append(("Content-Type", PROBLEM_JSON))
        self.set_close_on_finish()
        self.content_length = len(body)
        self.write(body)


class _Channel(HTTPChannel):  # type: ignore[misc]
    error_task_class = _ProblemTask


def waitress_server(app: Flask, listener: socket.socket) -> Any:
    server = create_server(
        app,
        sockets=[listener],
        threads=THREADS,
        ident="pumpsel",
        max_request_body_size=MAX_UPLOAD_BYTES + 1,
        # The app must see them, to know that a request from loopback is not the local user's.
        clear_untrusted_proxy_headers=False,
    )
    server.channel_class = _Channel
    return server
