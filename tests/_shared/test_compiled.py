import os
import runpy
import subprocess
import sys

import numba
import pytest

MODULE = """
from qcircuit_qts._shared.compiled import compiled

@compiled("int64(int64)")
def double(number):
    return 2 * number

print(double(21), sum(double.stats.cache_hits.values()))
"""


@pytest.mark.parametrize(("cache_is_writable", "second_call"), [(True, "42 1"), (False, "42 0")])
def test_compiled_code_runs_from_a_read_only_folder(tmp_path, cache_is_writable, second_call):
    # A file in a folder's place stops every user, where permissions would not stop root.
    (tmp_path / "__pycache__").touch()
    home = tmp_path / "home"
    if not cache_is_writable:
        if sys.platform == "win32":
            pytest.skip("Windows does not take the user's cache folder from the environment")
        home.touch()
    (tmp_path / "loop.py").write_text(MODULE)
    environment = os.environ | {"HOME": str(home), "XDG_CACHE_HOME": str(home)}
    environment.pop("NUMBA_CACHE_DIR", None)

    calls = [
        subprocess.check_output([sys.executable, tmp_path / "loop.py"], env=environment, text=True).strip()
        for _ in range(2)
    ]

    assert calls == ["42 0", second_call]


def zeroed_machine_code(content):
    start = content.index(b"double")
    return content[:start] + bytes(2000) + content[start + 2000 :]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        (".nbi", lambda content: b""),
        (".nbi", lambda content: content[:-9]),
        (".nbc", lambda content: b""),
        (".nbc", lambda content: b"not a pickle"),
        (".nbc", zeroed_machine_code),
    ],
)
def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path, monkeypatch, capsys, suffix, damage):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "loop.py").write_text(MODULE)
    runpy.run_path(tmp_path / "loop.py")
    (path,) = (tmp_path / "cache").rglob(f"*{suffix}")
    path.write_bytes(damage(path.read_bytes()))

    runpy.run_path(tmp_path / "loop.py")
    runpy.run_path(tmp_path / "loop.py")

    assert capsys.readouterr().out.splitlines() == ["42 0", "42 0", "42 1"]


def test_a_change_in_a_called_function_reaches_its_cached_caller(tmp_path):
    (tmp_path / "caller.py").write_text(
        "from loop import double as called\n" + MODULE.replace("2 * number", "called(number)")
    )
    answers = []
    for factor in ("2", "300"):
        (tmp_path / "loop.py").write_text(MODULE.replace("2 * number", f"{factor} * number"))
        printed = subprocess.check_output([sys.executable, tmp_path / "caller.py"], text=True)
        answers.append(printed.splitlines()[-1])
    assert answers == ["42 0", "6300 0"]


def test_the_wait_for_a_compilation_is_announced_only_when_there_is_one(tmp_path):
    (tmp_path / "loop.py").write_text(
        "from qcircuit_qts.cli.console import show_delays\nshow_delays()" + MODULE
    )
    runs = [
        subprocess.run([sys.executable, tmp_path / "loop.py"], capture_output=True, text=True) for _ in "12"
    ]
    assert ["Compiling" in run.stderr for run in runs] == [True, False]
