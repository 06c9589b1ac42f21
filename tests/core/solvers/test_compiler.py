"""Whatever is wrong with numba or its cache, the answer is right and one line says what happened."""

import os
import random
import subprocess
import sys

import numba
import numpy as np
import pytest

import oneexact_core
from oneexact_core.families.path import network
from oneexact_core.families.path.generators import random_grid
from oneexact_core.solvers.compiled import cache, runner, translation, wide
from oneexact_core.solvers.compiled.compiler import Compiler

FACTOR = 2


def scaled(number):
    return FACTOR * number


@pytest.fixture
def new_process(tmp_path, monkeypatch, capsys):
    """Runs a kernel with a cache of its own. Returns how often it compiled, and the lines said."""
    compiles, machine_code = [], translation.machine_code
    monkeypatch.setattr(
        translation, "machine_code", lambda *given: compiles.append(1) or machine_code(*given)
    )
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def run():
        compiler = Compiler()
        compiles.clear()
        assert [compiler.run(scaled, [number], True) for number in (2, -21)] == [4, -42]
        return len(compiles), capsys.readouterr().err.splitlines()

    return run


DAMAGE = {
    "emptied": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "garbage": lambda data: data[::-1],
    "zeros inside": lambda data: data[:150] + bytes(len(data[150:900])) + data[900:],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_cache_is_renewed(new_process, tmp_path, damage):
    assert new_process() == (1, [])
    (file,) = tmp_path.glob("*/*")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    compiles, (line,) = new_process()
    assert compiles and "damaged, and has been renewed" in line
    assert new_process() == (0, [])


def test_a_cache_that_cannot_be_written_is_done_without(new_process, tmp_path):
    # Unlike a missing permission, this stops the superuser too.
    (tmp_path / "oneexact").touch()
    compiles, (line,) = new_process()
    assert compiles and "NUMBA_CACHE_DIR" in line


def test_without_a_home_the_package_keeps_the_code(new_process, tmp_path, monkeypatch):
    (tmp_path / "home").touch()
    monkeypatch.delenv("NUMBA_CACHE_DIR")
    monkeypatch.setenv("XDG_CACHE_HOME", "relative")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    cache._translator()
    monkeypatch.setattr(cache, "_HERE", tmp_path / "package")
    assert [new_process(), new_process()] == [(1, []), (0, [])]
    assert len(list(tmp_path.glob("package/*/*.code"))) == 1


def test_the_code_of_another_account_is_not_run(new_process, monkeypatch):
    new_process()
    fstat = os.fstat
    monkeypatch.setattr(os, "fstat", lambda file: os.stat_result((*fstat(file)[:4], 4321, *fstat(file)[5:])))
    assert new_process() == (1, [])


def test_code_is_not_reused_for_another_processor_layout_or_constant(monkeypatch):
    names = {cache.name_for(scaled, layout, cpu) for layout in [(None,), ((8, ()),)] for cpu in "ab"}
    monkeypatch.setitem(globals(), "FACTOR", 3)
    assert len(names | {cache.name_for(scaled, (None,), "a")}) == 5


def test_processes_share_the_code_and_load_it_without_numba(new_process):
    new_process()
    script = (
        "import sys\n"
        "from oneexact_core.solvers.compiled.compiler import Compiler\n"
        "FACTOR = 2\n"
        "def scaled(number): return FACTOR * number\n"
        "assert Compiler().run(scaled, [4], False) == 8 and 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


def arithmetic(pairs, results):
    for row in range(len(pairs)):
        left, right = pairs[row, 0], pairs[row, 1]
        results[row, 0], results[row, 1] = left // right, (right - left) >> 70
        results[row, 2], results[row, 3] = (left >> 80) * -(2**15), left < right + (left == right)
    return 0


@pytest.mark.parametrize("bits", [127, 255])
def test_wide_arithmetic_is_pythons(bits):
    rng, kind = random.Random(1), wide.kind_for(bits + 1)
    edges = [2**size + off for size in range(1, bits - 1, 5) for off in (-1, 0, 1)]
    numbers = edges + [1 + rng.getrandbits(rng.randint(1, bits - 2)) for _ in range(300)]
    pairs = [rng.choices(numbers, k=2) for _ in range(3000)]
    pairs += [[left // right * right - off, right] for left, right in pairs if left > right for off in (0, 1)]
    expected, results = np.empty((len(pairs), 4), object), np.empty((len(pairs), 4), kind)
    arithmetic(np.array(pairs, object), expected)
    assert Compiler().run(arithmetic, [wide.array(pairs, kind), results], True) == 0
    assert wide.numbers(results).tolist() == expected.tolist()
    column = wide.array(numbers, kind)
    assert (wide.total(column), wide.greatest(column)) == (sum(numbers), max(numbers))


def fail(*arguments, **options):
    raise OSError("no LLVM\nfor this machine")


TROUBLE = {
    "cannot be imported": lambda patch: patch.setitem(sys.modules, "llvmlite.binding", None),
    "NUMBA_DISABLE_JIT": lambda patch: patch.setenv("NUMBA_DISABLE_JIT", "1"),
    "cannot compile": lambda patch: patch.setattr(numba, "cfunc", fail),
}


@pytest.mark.parametrize("words", TROUBLE)
def test_without_numba_a_large_network_is_interpreted(monkeypatch, capsys, tmp_path, words):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    expected = oneexact_core.solve(random_grid(8, 2, 1), "0.05").points
    monkeypatch.setattr(network, "LARGE_ARCS", 0)
    monkeypatch.setattr(runner, "_compiler", Compiler())
    TROUBLE[words](monkeypatch)
    assert oneexact_core.solve(random_grid(8, 2, 1), "0.05").points == expected
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line and "plain Python" in line
