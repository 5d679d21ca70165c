import json
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        (r"\sqrt{a^2+x} \approx a + \frac{x}{2a}", "conditional"),  # false for a < 0
        (r"\sqrt{1+x} \approx 1 + \frac{x}{2}", "proved"),
    ],
)
def test_a_series_keeps_the_conditions_of_its_terms(tmp_path, formula, status):
    path = tmp_path / "series.md"
    path.write_text(f"For $x \\ll 1$,\n\n$${formula}$$\n")
    command = [sys.executable, "-m", "derive", "check", str(path), "--format", "json"]
    report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    step = report["files"][0]["steps"][-1]
    assert (step["status"], bool(step["conditions"])) == (status, status == "conditional")
