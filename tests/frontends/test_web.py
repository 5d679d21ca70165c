import multiprocessing
import shutil
import subprocess
import sys

import pytest
from starlette.testclient import TestClient

from derive.document.options import Options
from derive.frontends.web.server import answer, create_app

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.xdist_group("web")


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app(Options(), seconds=60), base_url="http://127.0.0.1") as started:
        yield started


def test_the_route_refuses_what_it_should(client):
    assert client.get("/", headers={"Host": "elsewhere.example"}).status_code == 400
    assert client.post("/api/check", content="{}").status_code == 415
    bodies = [
        {"text": "x" * 200_000},
        {"text": 3},
        {"text": "", "path": "a"},
        {"text": "", "given": ["x +"]},
    ]
    assert [client.post("/api/check", json=body).status_code for body in bodies] == [
        413,
        400,
        400,
        400,
    ]


def test_the_route_reads_no_file(client, tmp_path):
    (tmp_path / "m.tex").write_text(r"\newcommand{\two}{2}")
    text = rf"\input{{{tmp_path}/m.tex}} $\two = 2$"
    assert (
        client.post("/api/check", json={"text": text, "format": "latex"}).json()["summary"][
            "unreadable"
        ]
        == 1
    )


def test_the_route_survives_a_killed_worker(client):
    client.post("/api/check", json={"text": ""})
    for worker in multiprocessing.active_children():
        worker.kill()
    answers = [client.post("/api/check", json={"text": "1 + 1 = 2"}) for _ in range(3)]
    assert answers[-1].json()["summary"]["proved"] == 1


def test_the_route_limits_time():
    with TestClient(create_app(Options(), seconds=0.2), base_url="http://localhost") as hurried:
        text = "".join(f"(x + {n})^3 = x^3 + {n}\nso x^2 = {n}\n" for n in range(1500))
        assert hurried.post("/api/check", json={"text": text}).status_code == 504


@pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
def test_a_student_mends_a_line_in_the_browser(tmp_path):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with subprocess.Popen(
        [sys.executable, "-m", "derive", "serve", "--port", "0"],
        stdout=subprocess.PIPE,
        text=True,
        cwd=tmp_path,
    ) as server:
        try:
            with sync_playwright() as playwright:
                page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
                page.goto(server.stdout.readline().strip())
                page.keyboard.type("2x + 3 = 7\n2x = 7 + 3")
                expect(page.locator("li.refuted[data-line='2'] .advice")).to_contain_text("7 - 3")
                expect(page.locator("#headline")).to_have_text("Line 2 is the first mistake.")
                expect(page.locator("#margin .refuted")).to_have_text("2✗")
                for _ in range(3):
                    page.keyboard.press("Backspace")
                page.keyboard.type("- 3")
                expect(page.locator("li.proved[data-line='2'] math")).to_be_visible()
                page.reload()
                expect(page.locator("#draft")).to_have_value("2x + 3 = 7\n2x = 7 - 3")
                page.fill(
                    "#draft",
                    r"$x = \text{<script>alert(1)}$ and $y = \href{javascript:alert(1)}{z}$",
                )
                expect(page.locator("#steps")).to_contain_text("javascript:alert(1)")
                expect(page.locator("#steps")).to_contain_text("<script>")
                assert page.locator("#steps script, #steps [href]").count() == 0
        finally:
            server.terminate()


def test_a_teacher_can_hold_back_the_corrections():
    reply = answer("2x + 3 = 11\n2x = 11 + 3", None, Options(), None, hints=True)
    wrong = reply["files"][0]["steps"][1]
    assert wrong["advice"] == "Look again at this line: a sign not changed."
    assert "11 - 3" not in str(reply) and "x = 4" not in str(reply)
