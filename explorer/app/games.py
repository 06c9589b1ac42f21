"""Games for a class or for one."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from explorer.app.address import followed_link, show_in_address
from explorer.app.state import choice, field, open_in_main_page, store
from explorer.app.text import facts, notice
from explorer.app.waiting import computed
from explorer.games import algorithm, oracle
from explorer.player.component import player
from explorer.player.figure import place_of
from explorer.work.recipes import Setup, Shipped
from oneexact_core.runs.running import Settings
from oneexact_core.space.exact import exact_text, short, to_fraction
from oneexact_core.support.errors import InputError

_GAMES = {"oracle": "Be the oracle", "algorithm": "Be the algorithm", "predict": "Predict"}
_MOST_QUERIES, _MOST_CLUSTERS, _LARGEST_SEED = 60, 4, 10**9
_LONGEST_LINKED_MOVES = 200


def page() -> None:
    _follow(followed_link("games"))
    # Whatever a turn needs is on the page itself, since a phone hides the sidebar.
    top = st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center")
    with top:
        options = {"required": True, "label_visibility": "collapsed"}
        game = choice("Game", "game", _GAMES, (), st.segmented_control, **options)
    if game == "predict":
        _predict()
    else:
        (_be_the_oracle if game == "oracle" else _be_the_algorithm)(top)


def _follow(link: Mapping[str, str]) -> None:
    """What a link leaves out, or sets to a value that is not on offer, takes its default."""
    if (game := link.get("game")) not in _GAMES:
        return

    def whole(name: str, default: int, low: int, high: int) -> int:
        text = link.get(name, "")
        return int(text) if re.fullmatch("[0-9]{1,10}", text) and low <= int(text) <= high else default

    seed, clusters = whole("seed", 1, 0, _LARGEST_SEED), whole("clusters", 2, 1, _MOST_CLUSTERS)
    texts = link.get("moves", "").split("_")
    store().update({"game": game, f"{game} seed": seed, f"{game} hints": whole("hints", 0, 0, 999)})
    if game == "oracle":
        answers = [int(text) for text in texts if re.fullmatch("-1|[0-9]{1,2}", text)]
        store().update(
            {"oracle clusters": clusters, "oracle board": (clusters, seed), "oracle moves": answers}
        )
    elif game == "algorithm":
        budgets = [Fraction(text) for text in texts if re.fullmatch(r"[0-9]{1,12}(\.[0-9]{1,12})?", text)]
        store().update(
            {"algorithm board": seed, "algorithm moves": [b for b in budgets if b][:_MOST_QUERIES]}
        )


def _publish(game: str, moves: list[Any], **settings: int) -> None:
    """A game that has grown too long for a link is linked at its start."""
    played = "_".join(map(exact_text, moves))
    kept = {"moves": played} if 0 < len(played) <= _LONGEST_LINKED_MOVES and "/" not in played else {}
    show_in_address("games", {"game": game} | {name: str(v) for name, v in settings.items()} | kept)


def _moves(name: str, board: object) -> list[Any]:
    """The moves made on this board. Another board starts afresh."""
    if store().get(f"{name} board") != board:
        store().update(
            {f"{name} board": board, f"{name} moves": [], f"{name} hints": 0, f"{name} hinted": None}
        )
    moves: list[Any] = store()[f"{name} moves"]
    return moves


def _take_back(name: str, moves: list[Any], top: DeltaGenerator) -> None:
    """Undoing a move refunds no hint."""
    with top.container(horizontal=True, gap="xsmall", width="content"):
        st.button("Undo", disabled=not moves, on_click=moves.__delitem__, args=(slice(-1, None),))
        st.button("Start again", on_click=store().pop, args=(f"{name} board", None))


def _be_the_oracle(top: DeltaGenerator) -> None:
    st.markdown(
        "You answer Algorithm 2's queries. A right answer is within (1+δ)·S, and no point within S lies left "
        "of it; NO is right only if nothing is within S. Make it keep as many points as you can. "
        "By Theorem 7 you can never pass twice the smallest size; here you can reach it."
    )
    with st.sidebar:
        clusters = field(st.slider, "Clusters", "oracle clusters", 2, min_value=1, max_value=_MOST_CLUSTERS)
        seed = field(st.number_input, "Seed", "oracle seed", 1, min_value=0, max_value=_LARGEST_SEED)
        moves = _moves("oracle", (clusters, seed))
        helped = field(st.toggle, "Mark the right answers", "oracle helped", False)
    _take_back("oracle", moves, top)
    _publish("oracle", moves, clusters=clusters, seed=seed)
    now, turn = computed("game", oracle.position, clusters, seed, tuple(moves), helped), len(moves)

    def answer(move: int) -> None:
        # A second click may arrive before the page shows the next query.
        if len(moves) == turn and move in now.options:
            moves.append(move)

    def on_pick(event: Mapping[str, Any]) -> None:
        answer(event["index"])

    with st.container(horizontal=True, vertical_alignment="center", key="score"):
        facts(
            [
                ("Kept", str(now.kept)),
                ("Smallest set", str(now.smallest)),
                ("Your target", str(2 * now.smallest)),
                ("Wrong answers", str(now.mistakes)),
            ]
        )
        if now.options:
            with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", width="content"):
                st.markdown("Your answer:", width="content")
                for move, name in now.options.items():
                    kind: Any = "primary" if helped and move in now.right else "secondary"
                    st.button(name, key=f"answer {turn} {move}", on_click=answer, args=(move,), type=kind)
        elif now.kept == 2 * now.smallest:
            notice("You reached twice the smallest size, the worst that can happen.", "good")
        else:
            notice("Short of the target. Hint: x is kept when the probe's answer has a worse f₁.", "info")
    player(now.scene, "oracle game", reserve=232, handlers={"pick": on_pick}, step=-1)


def _be_the_algorithm(top: DeltaGenerator) -> None:
    st.markdown(
        "The points are hidden. Each click asks DualRestrict at that height, with δ = "
        f"{short(algorithm.DELTA, 3)}, and the answer is kept. Prove that your points are a one-exact set "
        f"for ε = {short(algorithm.EPS)}, with fewer queries than Algorithm 2 needs. "
        f"A hint counts as {algorithm.HINT_PRICE} queries."
    )
    with st.sidebar:
        seed = field(st.number_input, "Seed", "algorithm seed", 1, min_value=0, max_value=_LARGEST_SEED)
        moves = _moves("algorithm", seed)
        revealed = field(st.toggle, "Give up and show the points", "algorithm revealed", False)
    hints, hinted = store().get("algorithm hints", 0), store().get("algorithm hinted") == tuple(moves)
    _publish("algorithm", moves, seed=seed, hints=hints)
    now = computed("game", algorithm.position, seed, tuple(moves), revealed, hinted)
    spent = len(moves) + algorithm.HINT_PRICE * hints

    def ask(budget: Fraction) -> None:
        if not now.proven and budget > 0 and len(moves) < _MOST_QUERIES:
            moves.append(budget)

    def ask_typed() -> None:
        try:
            ask(to_fraction(st.session_state.get("typed budget", now.worst), "S"))
        except InputError as error:
            store()["budget error"] = str(error)

    _take_back("algorithm", moves, top)
    with st.container(horizontal=True, vertical_alignment="center", key="score"):
        rival = f"{now.rival_queries} queries, {now.rival_kept} points"
        facts([("Your queries", str(spent)), ("Your points", str(now.kept)), ("Algorithm 2", rival)])
        if not now.proven:
            row: dict[str, Any] = {"horizontal": True, "vertical_alignment": "bottom", "gap": "xsmall"}
            bought = {"algorithm hints": hints + 1, "algorithm hinted": tuple(moves)}
            with st.form("budget", border=False, width="content"), st.container(**row):
                st.text_input("Or type a budget S", exact_text(now.worst), key="typed budget", width=150)
                st.form_submit_button("Ask", on_click=ask_typed, type="primary")
                st.form_submit_button("Hint", on_click=store().update, args=(bought,), disabled=hinted)
            if error := store().pop("budget error", None):
                notice(error, "error")
        elif revealed:
            notice("Covered, but with the points in view. Try another seed without them.", "info")
        elif spent < now.rival_queries:
            notice("You win. Algorithm 2 spends its extra queries on guaranteeing a small set.", "good")
        else:
            notice("Covered, but not with fewer queries. Each answer should settle a new stripe.", "info")
    handlers = {"pick": lambda event: ask(place_of(event)[-1])}
    player(now.scene, "algorithm game", reserve=244, handlers=handlers)


def _predict() -> None:
    _publish("predict", [])
    st.markdown(
        "Playback pauses before each decision and asks: **kept or discarded?** Answer with the buttons, "
        "or with K and D, and the player explains. It works with any instance: tick “Predict” above the "
        "plot."
    )

    def start() -> None:
        open_in_main_page(Setup(Shipped("freight"), Settings(Fraction(2, 5), "adaptive", "stretch")))
        store()["predict"] = True

    st.button("Start with Algorithm 2", on_click=start, type="primary")
