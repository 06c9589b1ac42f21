"""Problems whose solutions cannot be listed."""

from fractions import Fraction

from explorer.lessons.exhibits import (
    reviewed,
    run_scene,
    setup_of,
)
from explorer.lessons.lesson import (
    Choices,
    Control,
    Exhibit,
    Part,
    eps_control,
    whole_numbers,
)
from explorer.lessons.prose import Words
from explorer.scenes.points import Cloud
from explorer.scenes.review import Review
from explorer.scenes.timeline import Timeline
from explorer.work.recipes import Generated, Shipped, problem_of
from oneexact_core.checking.coverage import Coverage
from oneexact_core.checking.verdict import Verdict
from oneexact_core.runs.results import Result
from oneexact_core.runs.running import run
from oneexact_core.space.objectives import Values
from oneexact_core.space.points import PointSet

_MOST_PATHS = 512


def _some_paths(n: int, result: Result) -> Cloud:
    """A chain's paths are known without a search: the extras add up to 2ⁿ − 1, and f₂ can get any share."""
    extras = 2**n - 1
    shares = set(range(extras + 1)) if extras < _MOST_PATHS else {0}
    # Evenly spread along each of the axes, of which one is logarithmic.
    for k in range(1, _MOST_PATHS // 2 + 1):
        shares |= {2 * k * extras // _MOST_PATHS, round(extras ** (2 * k / _MOST_PATHS))}
    paths: list[Values] = [(Fraction(n + extras - share), Fraction(n + share)) for share in sorted(shares)]
    nearest = Coverage(PointSet.of(result.problem.objectives, paths), result.points, result.tolerance).nearest
    return Cloud(paths, ["a path"] * len(paths), nearest.tolist())


def _exponential(choices: Choices, words: Words) -> Exhibit:
    """Nothing here lists the front, which is the lesson. The main page verifies the same run."""
    n = int(choices["n"])
    setup = setup_of(Generated.of("doubling-chain", n=n), choices["eps"], "greedy")
    assert setup.settings
    result = run(problem_of(setup.recipe), setup.settings, endured=())
    cloud, size = _some_paths(n, result), len(result.points)
    scene = run_scene(Review(result, Verdict(None, "none", size, ""), [], refereed=False), cloud=cloud)
    scene.steps[-1].say = words("end", size=size, paths=f"{2**n:,}", queries=result.queries)
    scene.footnote = f"{len(cloud.values):,} of the paths are drawn." * (len(cloud.values) < 2**n)
    totals = {f"{int(sum(point.values)):,}" for point in result.points}
    facts = [
        ("Paths", f"{2**n:,}"),
        ("f₁ + f₂ of every path found", " or ".join(totals)),
        ("Smallest one-exact set", str(size)),
        ("Queries", str(result.queries)),
    ]
    return Exhibit(scene, facts, setup, {"step": -1})


_REDUCTIONS = {
    "DualRestrict from Restrict²": ("freight", "adaptive", "only-restrict"),
    "Restrict² from DualRestrict": ("freight", "alternating", "only-dual-restrict"),
    "Constrained² from Constrained¹": ("freight", "greedy", "only-constrained1"),
    "Matching, Algorithm 2": ("tugs-and-ships", "adaptive", "own"),
    "Matching, Algorithm 3": ("tugs-and-ships", "alternating", "own"),
}


def _reductions(choices: Choices, words: Words) -> Exhibit:
    sample, algorithm, oracle = _REDUCTIONS[choices["reduction"]]
    setup = setup_of(Shipped(sample), choices["eps"], algorithm, oracle)
    review = reviewed(setup)
    result, scene = review.result, run_scene(review)
    searches = [call for call in result.calls if call.inner]
    extent = (result.problem.extents() or ())[searches[0].query.subproblem.goal or 0]
    facts = [
        ("Outer queries", str(result.queries)),
        ("Inner queries", str(result.oracle_calls - result.queries)),
        ("Most in one search", str(max(len(call.inner) for call in searches))),
        ("Values to search among", f"{int((extent.high - extent.low) / extent.resolution) + 1:,}"),
    ]
    # The first search often ends at once, so the lesson opens in the longest.
    asked, _, _ = max(Timeline.of(result).queries(), key=lambda query: len(query[2].inner))
    return Exhibit(scene, facts, setup, {"at": [asked, 0]})


_LINKS = Control("n", "Links n", "6", (*whole_numbers(2, 10), "15", "20", "30", "40"))
_REDUCTION = Control("reduction", "Reduction", next(iter(_REDUCTIONS)), tuple(_REDUCTIONS), "list")
CHAIN = Part("run", _exponential, (_LINKS, eps_control("0.3", "0.1", "0.2", "0.3", "0.5", "1")))
SEARCHES = Part("run", _reductions, (_REDUCTION, eps_control("0.4", "0.1", "0.2", "0.4", "1")))
