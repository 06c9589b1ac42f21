"""The course. Every number that a lesson shows is computed from its instance."""

from explorer.lessons import (
    algorithms,
    beyond,
    definitions,
    grids,
    hardness,
    lower_bounds,
    one_query,
    rounding,
)
from explorer.lessons.lesson import Lesson, closing
from explorer.lessons.proofs import (
    adaptive,
    cells,
    dual_restrict,
    escape,
    existence,
    four_factors,
    grid_sizes,
    partition,
    programmes,
    searches,
    twins,
    witnesses,
)
from explorer.lessons.questions import foundations, limits, methods

_PARTS = {
    "covering": (
        existence.DEFINITIONS,
        definitions.OFFERS,
        *closing(foundations.which_set, foundations.chain_of_covers),
    ),
    "stripes": (
        existence.SIZE_OF_NUMBERS,
        existence.STRIPES,
        cells.EXISTENCE,
        definitions.STRIPES,
        *closing(foundations.which_of_a_stripe, foundations.wider_range),
    ),
    "price": (existence.PRICE, definitions.PRICE, *closing(foundations.what_is_costly)),
    "one-query": (
        one_query.DUAL_RESTRICT,
        dual_restrict.LEMMA,
        one_query.OTHER_QUERIES,
        *closing(foundations.what_an_answer_proves),
    ),
    "grid": (
        grids.RUN,
        dual_restrict.GRID,
        cells.GRID,
        dual_restrict.CONVERSE,
        grids.CONVERSE,
        grid_sizes.FILTERED,
        grid_sizes.THINNED,
        grids.VARIANTS,
        *closing(foundations.why_a_square_root, foundations.ordinary_set_as_oracle),
    ),
    "adaptive": (
        algorithms.REPLAY,
        *adaptive.PARTS,
        four_factors.PART,
        algorithms.ANY_RIVAL,
        *closing(methods.without_probes, methods.five_kept),
    ),
    "output-sensitive": (
        witnesses.GREEDY,
        searches.COROLLARY,
        witnesses.ALTERNATING,
        algorithms.TOWERS,
        *closing(methods.which_witnesses),
    ),
    "factor-two": (twins.THEOREM_5, *lower_bounds.WITH_TWO, *closing(limits.way_out)),
    "hardness": (
        partition.THEOREM_6,
        partition.WITHOUT_ONE,
        hardness.SCHEDULES,
        *closing(limits.factor_two_and_partition),
    ),
    "three-objectives": (
        twins.THEOREM_9,
        escape.PART,
        *lower_bounds.WITH_THREE,
        *closing(limits.one_twin_for_all),
    ),
    "exponential": (programmes.REMARK, beyond.CHAIN, *closing(limits.second_exact_objective)),
    "reductions": (
        searches.FROM_RESTRICT,
        searches.FROM_DUAL_RESTRICT,
        beyond.SEARCHES,
        *closing(methods.what_a_miss_proves),
    ),
    "path-oracle": (programmes.ROUNDING, *rounding.PATHS, *closing(methods.which_way_to_round)),
    "scheduling-oracle": (programmes.ROUNDING, *rounding.SCHEDULES, *closing(methods.how_large_a_unit)),
}
LESSONS = {slug: Lesson(slug, parts) for slug, parts in _PARTS.items()}
