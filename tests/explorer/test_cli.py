import json
import sys

import pytest

from oneexact_core.runs import library
from tests.explorer.command import COMMAND, SAMPLES, oneexact, spawned

CARS = [SAMPLES / "cars.csv", "--objectives", "price,range:max"]


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_has_exact_values_and_row_positions(tmp_path):
    (tmp_path / "t.csv").write_text("name,a,b\nx,3,4.5\ngap,,1\ny,30,1/3\nz,31,9\n")
    done = oneexact("solve", "t.csv", "--eps", "0.1", "--objectives", "a,b", "--drop-missing", "--json")
    output = json.loads(done.out)
    assert (done.code, output["complete"], output["oracle_calls"]) == (0, True, 5) and done.err
    assert output["points"] == [
        {"values": [3, 4.5], "solution": {"rows": [0]}, "label": "x"},
        {"values": [30, "1/3"], "solution": {"rows": [2]}, "label": "y"},
    ]


def test_solve_says_where_to_find_a_solutions_parts(tmp_path):
    packing = "solve", SAMPLES / "town-projects.csv", "--capacity", 900, "--eps", 1
    assert "--csv" in oneexact(*packing).err
    assert not oneexact(*packing, "--csv", tmp_path / "set.csv").err
    assert not oneexact("solve", SAMPLES / "freight.csv", "--eps", 1).err


def test_labels_cannot_steer_the_terminal(tmp_path):
    (tmp_path / "t.json").write_text(json.dumps([{"name": "x\x1b]0;y\x07", "a": 1, "b": 2}]))
    done = oneexact("solve", "t.json", "--eps", 1)
    assert done.code == 0 and "]0;y" in done.out and "\x1b" not in done.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.csv", "--eps", 1], "Cannot read"),
        (["solve", ".", "--eps", 1], "Cannot read"),
        (["solve", *CARS], "--eps"),
        (["solve", *CARS, "--eps", "5%"], "not a finite number"),
        (["solve", *CARS, "--eps", -1], "above 0"),
        (["solve", *CARS, "--eps", 1, "--algorithm", "best"], "Choose from"),
        (["solve", *CARS, "--eps", 1, "--oracle", "delphi"], "It has: own"),
        (["solve", *CARS, "--eps", 1, "--time-limit", "nan"], "time limit"),
        (["solve", *CARS, "--eps", 1, "--jobs", 2, "--scheduler", "127.0.0.1:1"], "not both"),
        (["solve", SAMPLES / "freight3.csv", "--eps", 1, "--algorithm", "greedy"], "two objectives"),
        (["sweep", *CARS, "--eps", "1,,2"], "not a finite number"),
        (["verify", *CARS, "--eps", 1], "--set"),
        (["generate", "partition", "--eps", "0.5", "-o", "x.json"], "ε < 1/2"),
        (["generate", "convex", "-o", "missing/x.json"], "Cannot write"),
    ],
)
def test_bad_input_exits_with_2_and_one_paragraph(arguments, words, tmp_path):
    done = oneexact(*arguments)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1) and words in done.err
    assert not list(tmp_path.iterdir())


def test_a_partial_result_exits_with_3():
    done = oneexact("solve", *CARS, "--eps", 1, "--time-limit", 0, "--json", "--save", "run.json")
    output = json.loads(done.out)
    assert (done.code, output["complete"], output["guarantee"]) == (3, False, None) and "Partial" in done.err
    assert oneexact("verify", "run.json").code == 1


@pytest.mark.parametrize("name", library.generators())
def test_solve_reads_every_generators_file(name):
    assert oneexact("generate", name, "-o", "made.json").code == 0
    problem = library.generate(name)
    done = oneexact("solve", "made.json", "--json", *([] if problem.suggested_eps else ["--eps", 1]))
    output = json.loads(done.out)
    assert done.code == 0 and output["points"] and output["objectives"] == list(map(str, problem.objectives))


def test_verify_takes_what_solve_writes(tmp_path):
    solved = oneexact("solve", *CARS, "--eps", "0.1", "--json", "--csv", "set.csv", "--save", "run.json")
    (tmp_path / "set.json").write_text(solved.out)
    assert oneexact("verify", "run.json").code == 0
    assert oneexact("verify", "run.json", "--set", "set.csv").code == 0
    assert oneexact("verify", CARS[0], "--set", "set.json").code == 0
    assert oneexact("verify", *CARS, "--set", "set.csv", "--eps", "0.1").code == 0
    output = json.loads(solved.out)
    removed = output["points"].pop()
    (tmp_path / "set.json").write_text(json.dumps(output))
    done = oneexact("verify", *CARS, "--set", "set.json", "--json")
    assert (done.code, json.loads(done.out)["first_uncovered"]) == (1, removed["values"])
    for broken in (
        '{"points": 1}',
        '{"points": [{"values": [1]}]}',
        '{"points": [{"values": [1, Infinity]}]}',
        "{",
    ):
        (tmp_path / "set.json").write_text(broken)
        assert oneexact("verify", *CARS, "--set", "set.json", "--eps", 1).code == 2


def test_verify_reports_wrong_answers():
    oneexact("solve", *CARS, "--eps", "0.15", "--oracle", "faulty-overshoot", "--save", "run.json")
    done = oneexact("verify", "run.json")
    assert done.code == 1 and done.out.startswith("Query ")


def test_sweep():
    done = oneexact("sweep", *CARS, "--eps", "0.1,0.5", "--algorithms", "greedy,adaptive", "--json")
    runs = json.loads(done.out)["runs"]
    assert done.code == 0 and [(run["eps"], run["algorithm"]) for run in runs] == [
        (eps, name) for eps in (0.1, 0.5) for name in ("greedy", "adaptive")
    ]
    assert runs[0]["size"] == runs[0]["smallest"] > runs[2]["size"]
    refused = oneexact("sweep", *CARS, "--eps", "1e-9", "--algorithms", "greedy,grid2")
    assert refused.code == 3 and "greedy" in refused.out and "cells" in refused.err


def test_a_small_table_loads_nothing_heavy():
    script = f"import atexit, sys; atexit.register(lambda: print(*sys.modules)); {COMMAND[-1]}"
    done = spawned("solve", *CARS, "--eps", "0.1", command=[sys.executable, "-c", script])
    loaded = set(done.stdout.decode().splitlines()[-1].split())
    assert "numpy" in loaded and not loaded & {
        "streamlit",
        "llvmlite",
        "pandas",
        "plotly",
        "highspy",
        "networkx",
    }


@pytest.mark.parametrize(
    "question",
    [
        ["--size", 4],
        ["--size", 500],
        ["--within", "range=40", "--where", "price<=40000", "--where", "range>200"],
        ["--within", "price=5%", "--eps", "0.1"],
    ],
)
def test_verify_takes_the_whole_question_from_the_json(question, tmp_path):
    output = json.loads(oneexact("solve", *CARS, *question, "--json", "--stand-in", "40000,300").out)
    [asked] = output["stand_ins"]
    assert output["points"][asked["point"]]["values"][0] <= 42000
    for points, code in ((output["points"], 0), (output["points"][1:], 1)):
        (tmp_path / "set.json").write_text(json.dumps(output | {"points": points}))
        done = oneexact("verify", CARS[0], "--set", "set.json", "--json")
        assert (done.code, json.loads(done.out)["rests_on"]["kind"]) == (code, "exact")


@pytest.mark.parametrize(
    "listed", ["car\r\ncity 10\r\n\r\nsaloon 14\r\n", "range;price\n164;20000\n521;57000\n"]
)
def test_a_set_of_names_or_values_is_graded_without_a_tolerance(listed, tmp_path):
    (tmp_path / "mine.csv").write_text(listed)
    done = oneexact("verify", *CARS, "--set", "mine.csv")
    assert done.code == 0 and "It reaches ε = " in done.out and "The worst served is " in done.out
    assert "the smallest has 2" in done.out


def test_a_model_that_reaches_zero_is_told_its_size_and_a_floor_before_the_run(tmp_path):
    (tmp_path / "mix.lp").write_text(
        "Minimize multi-objectives\n cost: Priority=2\n 30 coal + 80 wind\n co2: Priority=1\n 900 coal\n"
        "Subject To\n demand: coal + wind = 100\nEnd\n"
    )
    done = oneexact("solve", "mix.lp", "--eps", "0.0001", "--time-limit", 1, "--json")
    assert done.code == 3 and not json.loads(done.out)["complete"]
    assert "about 160,000 points" in done.err.splitlines()[0] and "--floor co2=9000 " in done.err
