"""Build the sdist and the wheel, and use the wheel in a clean environment outside the checkout."""

import json
import os
import re
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)

    def run(*command):
        return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    def new_environment(name):
        venv.create(folder / name, with_pip=True)
        return folder / name / ("Scripts" if os.name == "nt" else "bin")

    builder = new_environment("builder") / "python"
    run(builder, "-m", "pip", "install", "-q", "build")
    run(builder, "-m", "build", "--outdir", folder, ROOT)  # the wheel is built from the sdist
    (wheel,) = folder.glob("*.whl")
    assert "qcircuit_qts/py.typed" in zipfile.ZipFile(wheel).namelist()

    scripts = new_environment("env")
    run(scripts / "python", "-m", "pip", "install", "-q", "--no-compile", wheel)
    assert run(scripts / "qts", "--version").split()[1] in wheel.name

    result = json.loads(run(scripts / "qts", "solve", "--case", "III", "--items", "100", "--json"))
    assert (result["backend"], result["profit"]) == ("aer", 620), result
    assert result["jobs"] > 0

    sheet = (ROOT / "docs" / "examples" / "portfolio.csv", "--budget", "Cost=900k", "--budget", "Staff=14")
    assert "proven optimal" in run(scripts / "qts", "explain", *sheet, "--output", "report.html")
    assert "<svg" in (folder / "report.html").read_text("utf-8")
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1]
    run(scripts / "python", "-c", example)

sys.stdout.write("The wheel works.\n")
