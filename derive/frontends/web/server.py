"""The server: one page, its two files, and POST /api/check."""

from __future__ import annotations

import asyncio
import contextlib
import json
import multiprocessing
import socket
from collections.abc import AsyncIterator
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import uvicorn
from jinja2 import Environment, PackageLoader
from pebble import ProcessExpired
from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.trustedhost import TrustedHostMiddleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from derive.document.formats.source import from_text
from derive.document.marking.task import Task
from derive.document.options import Options
from derive.frontends.batch import check_source
from derive.frontends.workers import Workers, leave_interrupts_to_the_parent
from derive.kernel.judgement import Status
from derive.locales.messages import LANGUAGES, say
from derive.notation.errors import ReadError
from derive.notation.printing.mathml import mathml
from derive.report.machine import file_record
from derive.report.pages import step_view
from derive.report.style import goal_sentence, headline, kind_of_slip, summary
from derive.steps import Step, tally

MAX_BYTES = 100_000
SECONDS = 10.0
MOST_WAITING = 32
_KINDS = (None, "text", "markdown", "latex")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
}
_PACKAGE = Path(__file__).parents[2]
_FILES = {
    "/page.js": ("text/javascript", ["frontends/web/static/page.js"]),
    "/page.css": ("text/css", ["report/templates/steps.css", "frontends/web/static/page.css"]),
}


class Refused(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


def answer(
    text: str, kind: str | None, options: Options, task: Task | None, hints: bool = False
) -> dict[str, Any]:
    """Runs in a worker. The source has no path, so nothing that it names is ever read."""
    report = check_source(from_text(text, kind), "-", options, task)
    language = report.language
    record, counts = file_record(report, language), tally(report.steps)
    for entry, step in zip(record["steps"], report.steps, strict=True):
        entry |= step_view(step, language)
        if hints and step.is_blamed:
            entry |= _held_back(step, language)
    goal = [] if report.goal_reached is None else [goal_sentence(report, language)]
    return {
        "version": 1,
        "files": [record],
        "summary": counts,
        "headline": headline(report, language),
        "message": " · ".join([*goal, summary(counts, language)]),
    }


def _held_back(step: Step, language: str) -> dict[str, Any]:
    """A counterexample often gives the answer away too."""
    return {
        "message": say("wrong" if step.status is Status.REFUTED else "probably wrong", language),
        "advice": say("hint", language, kind=say(kind_of_slip(step), language)),
        "suggestion": None,
        "counterexample": None,
    }


def _warm_up() -> None:
    leave_interrupts_to_the_parent()
    answer("x > 1\nso x^2 > 1\nv = 36 km/h = 10 m/s", None, Options(), None)


def _json(content: dict[str, Any], status: int = 200) -> Response:
    return Response(json.dumps(content), status, _HEADERS, "application/json")


async def _submission(request: Request) -> dict[str, Any]:
    # Another site's page cannot send this type without a permission that is never granted.
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise Refused(415, "the content type must be application/json")
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BYTES:
            raise Refused(413, f"the request is over the limit of {MAX_BYTES} bytes")
    try:
        data = json.loads(body)
    except (ValueError, RecursionError):
        raise Refused(400, "the body is not JSON") from None
    if not isinstance(data, dict) or not isinstance(data.get("text"), str):
        raise Refused(400, "“text” must be a string")
    if unknown := sorted(set(data) - {"text", "format", "language", "given"}):
        raise Refused(400, f"unknown key “{unknown[0]}”")
    given = data.setdefault("given", [])
    if not isinstance(given, list) or not all(isinstance(each, str) for each in given):
        raise Refused(400, "“given” must be a list of strings")
    if data.get("format") not in _KINDS or data.get("language") not in (None, *LANGUAGES):
        raise Refused(400, "“format” is text, markdown or latex, and “language” is en or fr")
    return data


def create_app(
    options: Options, task: Task | None = None, seconds: float = SECONDS, hints: bool = False
) -> Starlette:
    page = Environment(
        loader=PackageLoader("derive.frontends.web", "static"), autoescape=True
    ).get_template("page.html")
    waiting = asyncio.Semaphore(MOST_WAITING)

    @contextlib.asynccontextmanager
    async def lifespan(app: Starlette) -> AsyncIterator[None]:
        with contextlib.closing(
            Workers(2, _warm_up, multiprocessing.get_context("spawn"))
        ) as workers:
            app.state.workers = workers
            workers.schedule(int, ())  # starts them now, not at the first request
            yield

    async def index(request: Request) -> Response:
        preferred = "fr" if request.headers.get("accept-language", "").startswith("fr") else "en"
        chosen = request.query_params.get("language")
        language = chosen if chosen in LANGUAGES else options.language or preferred
        shown = (
            {
                name: [mathml(term, language == "fr", True) for term in getattr(task, name)]
                for name in ("givens", "goals")
            }
            if task
            else None
        )
        text = page.render(language=language, say=lambda key: say(key, language), task=shown)
        return Response(text, headers=_HEADERS, media_type="text/html")

    async def static(request: Request) -> Response:
        kind, names = _FILES[request.url.path]
        return Response(
            b"".join((_PACKAGE / name).read_bytes() for name in names),
            headers=_HEADERS,
            media_type=kind,
        )

    async def check(request: Request) -> Response:
        try:
            data = await _submission(request)
            if waiting.locked():
                raise Refused(503, "too many checks are waiting")
            own = replace(
                options,
                givens=(*options.givens, *data["given"]),
                language=data.get("language") or options.language,
            )
            async with waiting:
                future = request.app.state.workers.schedule(
                    answer, (data["text"], data.get("format"), own, task, hints), seconds
                )
                return _json(await asyncio.wrap_future(future))
        except Refused as refusal:
            return _json({"error": str(refusal)}, refusal.status)
        except ReadError as error:
            return _json({"error": f"a given cannot be read: {error}"}, 400)
        except TimeoutError:
            return _json({"error": f"the check was stopped at the limit of {seconds:g} s"}, 504)
        except (ProcessExpired, BrokenExecutor):
            return _json({"error": "the process that ran the check died; try again"}, 503)

    routes = [
        Route("/", index),
        *(Route(path, static) for path in _FILES),
        Route("/api/check", check, methods=["POST"]),
    ]
    hosts = Middleware(TrustedHostMiddleware, allowed_hosts=["127.0.0.1", "localhost"])
    return Starlette(routes=routes, middleware=[hosts], lifespan=lifespan)


def run_server(port: int, options: Options, task: Task | None, hints: bool) -> None:
    with socket.create_server(("127.0.0.1", port)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        click.echo(f"http://127.0.0.1:{listener.getsockname()[1]}/")
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(
                uvicorn.Config(create_app(options, task, hints=hints), log_level="warning")
            ).run([listener])
