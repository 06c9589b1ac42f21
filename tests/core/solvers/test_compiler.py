"""Whatever is wrong with LLVM or its cache, the answer is right and one line says what happened."""

import os
import random
import runpy
import subprocess
import sys

import numpy as np
import pytest

import oneexact_core
from oneexact_core.families.path import network
from oneexact_core.families.path.generators import random_grid
from oneexact_core.solvers.compiled import cache, processor, runner, translation, wide
from oneexact_core.solvers.compiled.compiler import Compiler

FACTOR = 2


def scaled(number):
    return FACTOR * number


@pytest.fixture
def new_process(tmp_path, monkeypatch, capsys):
    """Runs a kernel with a cache of its own. Returns how often it compiled, and the lines said."""
    compiles, translated = [], translation.translated
    monkeypatch.setattr(translation, "translated", lambda *given: compiles.append(1) or translated(*given))
    monkeypatch.setenv("ONEEXACT_CACHE_DIR", str(tmp_path))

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
    assert compiles and "ONEEXACT_CACHE_DIR" in line


def test_without_a_home_the_package_keeps_the_code(new_process, tmp_path, monkeypatch):
    (tmp_path / "home").touch()
    monkeypatch.delenv("ONEEXACT_CACHE_DIR")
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


def test_a_file_from_another_processor_is_neither_run_nor_replaced(new_process, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(processor.llvm, "get_host_cpu_name", lambda: "generic")
        new_process()
    (foreign,) = tmp_path.glob("*/*")
    assert new_process() == (1, [])
    (own,) = set(tmp_path.glob("*/*")) - {foreign}
    own.write_bytes(foreign.read_bytes())
    assert new_process()[0] == 1


def test_processes_that_compile_at_once_leave_one_sound_file(new_process, tmp_path):
    (script := tmp_path / "script.py").write_text(
        "from oneexact_core.solvers.compiled.compiler import Compiler\n"
        "FACTOR = 2\n"
        "def scaled(number): return FACTOR * number\n"
        "print(flush=True), input(), print(Compiler().run(scaled, [4], True))"
    )
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    children = [subprocess.Popen([sys.executable, script], bufsize=0, env=environment, **pipes) for _ in "ab"]
    for child in children:
        child.stdout.readline()
    for child in children:
        child.stdin.write(b"\n")
    assert [child.communicate(timeout=60) for child in children] == [(b"8\n", b"")] * 2
    assert len(list(tmp_path.glob("oneexact/*"))) == 1 and new_process() == (0, [])


def test_code_follows_the_source_that_was_loaded(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def load(formula):
        (file := tmp_path / "kernel.py").write_text(f"def kernel(x):\n    return {formula}\n")
        return runpy.run_path(str(file))["kernel"]

    assert [Compiler().run(load(formula), [5], True) for formula in ("x + 1", "x + 20")] == [6, 25]
    assert len(list(tmp_path.glob("oneexact/*"))) == 2
    # As when the package is upgraded under a running server.
    outdated, _ = load("x + 300"), load("x + 4000")
    assert Compiler().run(outdated, [5], True) is None and "has changed" in capsys.readouterr().err


def sign(number):
    if number < 0:
        return -1
    return number > 0


def every_construct(rows, results):
    """The docstring is skipped."""
    total = 0
    for row in range(len(rows)):
        a, b = rows[row, 0], rows[row, 1]
        if a == b:
            continue
        if a > 8 and not b:
            a, b = b, a
        else:
            a = b = a - b
        for row_again in range(rows[row, 1], rows.shape[1]):
            total += row_again
            row_again += 5
            if row_again & 7 == 3 or total < -99:
                break
        while total > 50:
            total -= 1 + total // 3
        results[row, 0], results[row, 1] = (a and b) | (rows[row, 1] or 64), -a >> 1 if a != 2 else b << 3
        results[row, 2] = sign(a) * max(a, total) + min(b, 1) + (a * a).bit_length() + (a >= 0) + (b <= 0)
    return total


@pytest.mark.parametrize("kind", [np.int32, np.int64])
def test_every_construct_means_what_it_does_in_python(kind):
    rows = np.random.default_rng(1).integers(-12, 12, (2000, 2)).astype(kind)
    expected, results = np.zeros((2000, 3), object), np.zeros((2000, 3), kind)
    total = every_construct(rows.astype(object), expected)
    assert Compiler().run(every_construct, [rows, results], True) == total
    assert results.tolist() == expected.tolist()


def guarded(numbers):
    return numbers[0] if len(numbers) else 0


def halved(numbers):
    return numbers[0] / 2


def whole_row(numbers):
    return numbers[0, 0]


@pytest.mark.parametrize("kernel", [guarded, halved, whole_row])
def test_what_the_language_lacks_is_refused(kernel):
    with pytest.raises(ValueError, match="is no kernel"):
        translation.translated(kernel, ((8, ()),), "entry")


def arithmetic(pairs, results):
    for row in range(len(pairs)):
        left, right = pairs[row, 0], pairs[row, 1]
        results[row, 0], results[row, 1] = left // right, (right - left) >> 70
        results[row, 2], results[row, 3] = (left >> 80) * -32768, left < right + (left == right)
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
    "cannot be imported": lambda patch: patch.setitem(sys.modules, processor.__name__, None),
    "ONEEXACT_DISABLE_JIT": lambda patch: patch.setenv("ONEEXACT_DISABLE_JIT", "1"),
    "NUMBA_DISABLE_JIT": lambda patch: patch.setenv("NUMBA_DISABLE_JIT", "1"),
    "compiling failed": lambda patch: patch.setattr(processor.llvm, "check_jit_execution", fail),
    "OSError": lambda patch: patch.setattr(translation, "_definition", fail),
}


@pytest.mark.parametrize("words", TROUBLE)
def test_without_compiling_a_large_network_is_interpreted(monkeypatch, capsys, tmp_path, words):
    monkeypatch.setenv("ONEEXACT_CACHE_DIR", str(tmp_path))
    expected = oneexact_core.solve(random_grid(8, 2, 1), "0.05").points
    monkeypatch.setattr(network, "LARGE_ARCS", 0)
    monkeypatch.setattr(runner, "_compiler", Compiler())
    TROUBLE[words](monkeypatch)
    assert oneexact_core.solve(random_grid(8, 2, 1), "0.05").points == expected
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line and "plain Python" in line
