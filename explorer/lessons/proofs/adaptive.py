"""Algorithm 2: Lemmas 2 to 5, Propositions 1 to 3, and Theorem 7."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from explorer.lessons.board import covers
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, whole_numbers
from explorer.lessons.proofs.existence import bits, exponent, smallest
from explorer.lessons.proofs.walks import ORACLE, SLACK, Walk
from explorer.lessons.prose import Words
from oneexact_core.algorithms.adaptive import adaptive
from oneexact_core.space.events import Answer, Keep
from oneexact_core.space.exact import short
from oneexact_core.space.objectives import Solution


@dataclass(frozen=True)
class _Probe:
    """x answered the budget `own`, in a round that began at `start`. The probe at `budget` got `reply`."""

    kept: list[Solution]
    start: Fraction
    own: Fraction
    x: Solution
    budget: Fraction
    reply: Solution | None


def _probes(walk: Walk) -> Iterator[_Probe]:
    kept: list[Solution] = []
    x, start, own = None, Fraction(0), Fraction(0)
    for event in walk.events:
        if isinstance(event, Keep):
            kept = [*kept, event.solution]
        elif isinstance(event, Answer):
            (budget,), answer = event.call.query.budgets, event.call.answer
            if event.name == "x":
                start = budget
            elif x:
                yield _Probe(kept, start, own, x, budget, answer)
            x, own = answer, budget


def _done(walk: Walk, **facts: object) -> Exhibit:
    named = {"ε": walk.factor - 1} | {name.replace("_", " "): value for name, value in facts.items()}
    return walk.board.exhibit(named, walk.setup, band="slack", legal="witness")


def _too_few(walk: Walk) -> Exhibit:
    walk.show(walk.kept)
    walk.board.step("too-few")
    return _done(walk, Kept=len(walk.kept))


def _invariants(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(adaptive, 4, choices, words)
    board, step, probes = walk.board, walk.step, [probe for probe in _probes(walk) if probe.reply]
    if not probes:
        return _too_few(walk)
    number = min(int(choices["probe"]), len(probes))
    probe = probes[number - 1]
    x, reply, budget = probe.x, probe.reply, probe.budget
    assert reply
    board.hold("names", board.tag(x, "x"), board.tag(reply, "next"))
    board.hold("kept", board.dots("kept", probe.kept), board.dots("answer", (x, reply)))
    board.step("a")
    board.add(
        "ab",
        *board.line(budget, "S", "query"),
        *board.ruler(x.f1, x.f2, budget, step),
        Claim("S = f₂(x)/(1+δ)²", budget, x.f2 / step**2),
    )
    within = [y.f1 for y in board.points if y.f2 <= budget]
    exact = [Claim("f₁(next) ≤ opt(S)", reply.f1, min(within))] if within else []
    board.step("c", board.empty(reply.f1, budget), *exact)
    claim = Claim("f₂(next) ≤ (1+δ)·S = f₂(x)/(1+δ)", reply.f2, step * budget, x.f2 / step)
    board.step("d", board.box("band", f2=(budget, step * budget)), claim)
    board.wipe()
    board.add("e-own", *board.query(probe.own, step, "S′"), Claim("f₂(x) ≤ (1+δ)·S′", x.f2, step * probe.own))
    claim = Claim("f₂(next) ≤ f₂(x)/(1+δ) ≤ S′", reply.f2, x.f2 / step, probe.own)
    board.step("e-within", *board.ruler(x.f1, x.f2, reply.f2, step), claim)
    board.step("e", board.empty(x.f1, probe.own), Claim("f₁(next) ≥ f₁(x)", reply.f1, x.f1))
    board.wipe()
    board.hold("start", *board.line(probe.start, "T"))
    board.step("f-start" if probe.kept else "f-first")
    if probe.kept:
        reaches = (board.reach(point, walk.factor) for point in probe.kept)
        board.add("f-before", *reaches, walk.all_covered(probe.kept, probe.start))
    board.add("f-left", board.empty(x.f1, probe.start))
    floor = x.f2 / walk.factor
    marks = board.reach(x, walk.factor), *board.line(floor, "f₂(x)/(1+ε)")
    board.step("f", *marks, walk.all_covered([*probe.kept, x], floor))
    board.wipe()
    if probe.kept:
        last = probe.kept[-1]
        claim = Claim("T = f₂(last kept)/(1+δ)⁴", probe.start, last.f2 / step**4)
        board.add("g-four", *board.ruler(last.f1, last.f2, probe.start, step), claim)
        claim = Claim("f₂(x) ≤ (1+δ)·T = f₂(last kept)/(1+δ)³", x.f2, step * probe.start, last.f2 / step**3)
        board.step("g", board.box("band", f2=(probe.start, step * probe.start)), claim)
    else:
        board.step("g-first")
    return _done(walk, Probe=f"{number} of {len(probes)}")


def _progress(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(adaptive, 4, choices, words)
    board, step, probes, m = walk.board, walk.step, list(_probes(walk)), bits(walk.board.points)
    probe, budgets = max(probes, key=lambda p: p.budget / p.own), [c.query.budgets[0] for c in walk.calls]
    x, old, new = probe.x, probe.own, probe.budget
    board.hold("names", board.tag(x, "x"), board.dots("answer", x), *board.query(old, step, "old S"))
    board.step("answer", Claim("f₂(x) ≤ (1+δ)·old S", x.f2, step * old))
    claim = Claim("new S = f₂(x)/(1+δ)² ≤ old S/(1+δ)", new, x.f2 / step**2, old / step)
    board.step("probe", *board.line(new, "new S"), *board.ruler(x.f1, x.f2, new, step), claim)
    if skip := next(((a, b) for a, b in pairwise(probes) if len(b.kept) > len(a.kept)), None):
        x, old, new = skip[0].x, skip[0].budget, skip[1].start
        board.hold("names", board.tag(x, "x"), board.dots("kept", x), *board.line(old, "old S", "query"))
        board.step("kept", Claim("old S = f₂(x)/(1+δ)²", old, x.f2 / step**2))
        claim = Claim("new S = old S/(1+δ)²", new, old / step**2)
        board.step("skip", *board.line(new, "new S"), *board.ruler(x.f1, x.f2, new, step), claim)
    board.hold("names", *(mark for budget in budgets for mark in board.line(budget, "", "query")))
    board.step("all", Claim("least drop ≥ 1+δ", min(a / b for a, b in pairwise(budgets)), step))
    # The number of whole factors from 2⁻ᴹ to 2ᴹ.
    whole = exponent(Fraction(4**m + 1), step) - 1
    claim = Claim("last budget ≤ 2ᴹ/(1+δ)ᵏ", budgets[-1], 2**m / step ** len(budgets))
    board.add("numbered", board.counting_lines(budgets), claim, k=len(budgets))
    board.step(
        "count",
        board.empty(None, budgets[-1]),
        Claim("queries ≤ ⌊2M / log₂(1+δ)⌋ + 2", len(budgets), whole + 2),
    )
    bound = f"⌊2·{m} / log₂ {short(step)}⌋ + 2 = {whole + 2}"
    return _done(walk, **{"M": m, "Bound ⌊2M / log₂(1+δ)⌋ + 2": bound, "Queries": len(budgets)})


def _correct(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(adaptive, 4, choices, words)
    board, kept, (budget,) = walk.board, walk.kept, walk.calls[-1].query.budgets
    for count, x in enumerate(kept, 1):
        walk.show(kept[:count])
        floor = x.f2 / walk.factor
        claim = walk.all_covered(kept[:count], floor)
        board.step("next" if count > 1 else "first", claim, x=board.name(x))
    board.hold("no", board.empty(None, budget), *board.line(budget, "S: NO", "query"))
    board.step("no", Claim("S < least f₂", budget, min(point.f2 for point in board.points)))
    claim = Claim("f₂(last kept)/(1+ε) ≤ S", floor, budget)
    board.step("meet", *board.ruler(x.f1, x.f2, floor, walk.step), claim)
    served = ((x, y) for y in board.points for x in kept if x != y and covers(x, y, walk.factor))
    board.step("all", board.links(served), walk.all_covered(kept))
    return _done(walk, Kept=len(kept))


def _far_apart(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(adaptive, 4, choices, words)
    board, step, kept = walk.board, walk.step, walk.kept
    if len(kept) < 2:
        return _too_few(walk)
    x, y = min(pairwise(kept), key=lambda pair: pair[0].f2 / pair[1].f2)
    budget = x.f2 / walk.factor
    board.hold("names", board.tag(x, "x"), board.dots("kept", x))
    board.step("kept", board.reach(x, walk.factor))
    rule = board.ruler(x.f1, x.f2, budget, step)
    board.add(
        "skip", *board.line(budget, "S", "query"), *rule, Claim("S = f₂(x)/(1+δ)⁴", budget, x.f2 / step**4)
    )
    board.add("slack", board.box("band", f2=(budget, step * budget)))
    board.add(
        "overshoot", board.tag(y, "y"), board.dots("kept", y), Claim("f₂(y) ≤ (1+δ)·S", y.f2, step * budget)
    )
    board.step(
        "three",
        *board.line(x.f2 / step**3, "f₂(x)/(1+δ)³"),
        Claim("f₂(x) ≥ (1+δ)³·f₂(y)", x.f2, step**3 * y.f2),
    )
    board.wipe()
    board.hold("names", board.dots("kept", kept))
    rules = [mark for a, b in pairwise(kept) for mark in board.ruler(a.f1, a.f2, b.f2, step)]
    board.step("all", *rules, Claim("least ratio ≥ (1+δ)³", x.f2 / y.f2, step**3))
    return _done(walk, Kept=len(kept))


def _nearly_efficient(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(adaptive, 4, choices, words)
    board, step, kept = walk.board, walk.step, walk.kept
    last = {probe.x: probe for probe in _probes(walk)}
    x = kept[(len(kept) - 1) // 2]
    budget, reply = last[x].budget, last[x].reply
    board.hold("names", board.tag(x, "x"), board.dots("kept", x), *board.line(budget, "S", "query"))
    board.step(
        "probe", *board.ruler(x.f1, x.f2, budget, step), Claim("S = f₂(x)/(1+δ)²", budget, x.f2 / step**2)
    )
    if reply:
        board.hold("reply", board.tag(reply, "next"), board.dots("answer", reply))
        board.step("worse", Claim("f₁(next) > f₁(x)", reply.f1, x.f1))
    lowest = {p: min(y.f2 for y in board.points if y.f1 <= p.f1) for p in kept}
    claim = Claim("least f₂ as far left as x > S", lowest[x], budget)
    board.step("empty" if reply else "no", board.empty(reply.f1 if reply else None, budget), claim)
    board.hold("reply")
    board.hold("names", board.dots("kept", kept))
    claim = Claim("greatest f₂(x)/f₂(x′) < (1+δ)²", max(p.f2 / lowest[p] for p in kept), step**2)
    board.step("all", *(board.empty(p.f1, p.f2 / step**2) for p in kept), claim)
    return _done(walk, Kept=len(kept))


def _factor_two(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(adaptive, 4, choices, words)
    board, step, kept = walk.board, walk.step, walk.kept
    if len(kept) < 3:
        return _too_few(walk)
    (x1, x2, x3), witnesses, best = kept[:3], kept[::2], smallest(board, walk.factor - 1)
    rival, six = min((y for y in board.points if y.f1 <= x1.f1), key=lambda y: y.f2), x1.f2 / step**6
    board.hold("kept", board.dots("kept", kept))
    board.hold("names", board.tag(x1, "x₁"), board.tag(x2, "x₂"), board.tag(x3, "x₃"))
    board.step("three")
    board.hold("ruler", *board.ruler(x3.f1, x1.f2, six, step), *board.line(x1.f2, "", "stretched"))
    board.step("apart", Claim("f₂(x₃) ≤ f₂(x₂)/(1+δ)³ ≤ f₂(x₁)/(1+δ)⁶", x3.f2, x2.f2 / step**3, six))
    board.add("left", *board.line(x1.f1, "f₁(x₁)", axis=0))
    board.add(
        "rival",
        board.dots("answer", rival),
        board.tag(rival, "x′"),
        Claim("f₁(x′) ≤ f₁(x₁)", rival.f1, x1.f1),
    )
    board.hold("empty", board.empty(x1.f1, x1.f2 / step**2))
    board.step("high", Claim("f₂(x′) > f₂(x₁)/(1+δ)²", rival.f2, x1.f2 / step**2))
    claim = Claim("f₂(x′)/(1+ε) > f₂(x₁)/(1+δ)⁶ ≥ f₂(x₃)", rival.f2 / walk.factor, six, x3.f2)
    board.step("short", board.reach(rival, walk.factor), claim)
    board.wipe("ruler", "empty", "names")
    homes = (board.box("interval", (None, w.f1), (w.f2 / step**2, w.f2 * walk.factor)) for w in witnesses)
    board.add(
        "witnesses", board.dots("legal", witnesses), Claim("|P| ≤ 2·witnesses", len(kept), 2 * len(witnesses))
    )
    board.add(
        "homes", *homes, Claim("most witnesses covered by one solution = 1", walk.most_covered(witnesses), 1)
    )
    claim = Claim("|P| ≤ 2·witnesses ≤ 2·|P*|", len(kept), 2 * len(witnesses), 2 * len(best))
    board.step("half", board.dots("answer", best), claim)
    facts = {"ε": walk.factor - 1, "Kept, |P|": len(kept), "Witnesses": len(witnesses), "|P*|": len(best)}
    return board.exhibit(facts, walk.setup, legal="witness", interval="where its cover must lie")


_CONTROLS = (SLACK, ORACLE)
PARTS = (
    Part(
        "lemma-2",
        _invariants,
        (*_CONTROLS, Control("probe", "Which probe", "3", whole_numbers(1, 6))),
        "proof",
    ),
    Part("lemma-3", _progress, _CONTROLS, "proof"),
    Part("proposition-2", _correct, _CONTROLS, "proof"),
    Part("lemma-4", _far_apart, _CONTROLS, "proof"),
    Part("lemma-5", _nearly_efficient, _CONTROLS, "proof"),
    Part("theorem-7", _factor_two, (SLACK, replace(ORACLE, default=ORACLE.options[1])), "proof"),
)
