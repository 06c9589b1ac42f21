"""Whole commands on 0/1 models, beside the whole front by the ε-constraint method on plain HiGHS."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Comparison, require
from benchmarks.model_inputs import BinaryModel, facility_location, set_packing
from benchmarks.processes import finish, in_turns, solving

EPS = Fraction(1, 20)
# The peer is stopped here, so its time on a large front is a lower bound.
PEER_SECONDS = 100

_PEER = "from benchmarks.epsilon_constraint import main; main()"


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    with TemporaryDirectory() as folder:
        yield _compare("set packing, 100 variables and 300 rows", set_packing(100, 300, 4, 1), Path(folder))
        yield _compare("facility location, 20×50", facility_location(20, 50, 1), Path(folder))


def _compare(name: str, model: BinaryModel, folder: Path) -> Comparison:
    (ours,) = in_turns([solving(model.write(folder / "model.lp"), "--eps", float(EPS))], 2, warm_up=False)
    peer = finish([_PEER, model.write(folder / "plain.lp", for_highs=True), PEER_SECONDS])
    points, front, is_whole = ours.printed["points"], peer.printed["front"], peer.printed["complete"]
    for point in points:
        values = model.values(point["solution"]["variables"])
        require(values == tuple(point["values"]), f"the points of {name} are feasible and have their values")
    smallest = front[:1]
    for first, second in front:
        if smallest[-1][1] > (second * (1 + EPS) if second > 0 else second / (1 + EPS)):
            smallest.append([first, second])
    # A stopped peer may not have broken the tie of its last point.
    shared = len(points) + len(smallest) if is_whole else len(smallest) - 1
    mine = sorted(point["values"] for point in points)
    require(shared > 0 and mine[:shared] == smallest[:shared], f"the set of {name} is the front's smallest")
    note = f"{len(points)} points; the peer found {len(front)}"
    note += "" if is_whole else " and was stopped, so the ratio is a lower bound"
    work, beside = f"Whole command, {name}, ε = 5 %", "the whole front by ε-constraint on plain HiGHS"
    return Comparison(work, beside, peer.seconds, ours.seconds, peak_mb=ours.peak_mb, note=note)
