"""Every threshold and budget of the algorithms, with its reason. This module is private.

No value here can make an answer wrong. Each decides how long the answer takes, or which of several
right answers is given. ``make bench ARGS=strategy`` switches the heuristics off one at a time, and
docs/benchmarks.rst has the outcome. Work is counted in operations on terms, never in seconds, so
that every machine gives the same result. Seconds decide only which engine or process does some work.

EXAMPLES::

    sage: from sage_mcgb import strategy
    sage: with strategy.overridden(long_table=0):
    ....:     strategy.STRATEGY.long_table
    0
    sage: strategy.STRATEGY.long_table
    100
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any


@dataclass
class Strategy:
    """The record. A *Bézout number* is the product of the degrees of some generators."""

    # Bounds that several algorithms share.

    #: Give up a way for another after so much work, which takes a few seconds, as the generic way for the direct one.
    budget: float = 25_000_000
    #: Give up the generic way after so much work for the cases of a small system, whose direct basis is mostly in reach.
    modest_budget: float = 6_000_000
    #: Give up after so much work if the other way is cheap: the generic way before the lifts of a small system,
    #: and the least basis for the pool of ``smallest()``.
    short_budget: float = 500_000
    #: Reshape a result for its readers only up to this weight, in terms times degrees: split a branch so that each
    #: monomial has one member, or divide a root out of an equation. Beyond it the outcome is far longer.
    reshape_up_to_weight: float = 60

    # One Gröbner basis.

    #: A basis starts in a child process, where other engines can join in, above this weight, in terms times degree.
    #: Below it, starting the child takes longer than the basis. The bound rises as bases turn out to be quick.
    race_from_weight: float = 80
    #: The shortest turn of an engine, when there are fewer cores than engines. With shorter ones they
    #: spend half their time refilling the processor's cache. Nor is a shorter task passed to another process.
    turn_seconds: float = 0.025
    #: The last winner runs alone for so long, since it mostly wins again. A basis that takes more is *long*, and later
    #: ones of its weight start in a child, however light they are.
    head_start_seconds: float = 0.4
    #: A way that usually wins its race gets so many turns for one of each other way.
    usual_turns: float = 4
    #: Treat a system with finitely many zeros by dense matrices only up to so many. A characteristic polynomial of
    #: that size takes several seconds.
    finite_up_to_zeros: float = 1500
    #: Take resultants, factors and minors by python-flint if a polynomial has more terms than this. Below
    #: that, converting them costs more than it saves.
    flint_from_terms: float = 16
    #: FLINT cannot be interrupted, so it works in a child if terms times squared degrees (for a resultant,
    #: times names) exceed this.
    #: Smaller input takes well under a second, and a child would slow it down.
    flint_in_a_child_from: float = 1_000_000
    #: Interpolate such a resultant or determinant from this degree or size on. A few steps of elimination
    #: are quicker than a grid of values.
    interpolate_from_degree: float = 4

    # Several processes.

    #: Share out the open nodes once those below the root have taken so long in all. On shorter runs,
    #: passing them between processes costs more than a second core gains.
    share_after_seconds: float = 2

    # The way at a node of the recursion.

    #: Probe a system from this Bézout number on. Smaller ones are solved in less time than that takes.
    probe_from_bezout: float = 100
    #: If the probe passes so many terms, the cases try the generic way on the short budget before it goes on. That
    #: settles most theorems of geometry in less time than the rest of the probe would take.
    short_probe_terms: float = 500
    #: Take the generic way if the probe has more terms than this. Its conditions bring needless
    #: special cases, so it pays only where the direct way is out of reach.
    direct_up_to_terms: float = 7000
    #: Below this Bézout number, it has the modest budget, and before lifts the short one. Such a system is
    #: mostly within reach of the direct way, and each needless special case costs lifts.
    short_budget_below_bezout: float = 2000
    #: A basis with more terms, long ones counted several times, is *costly*:
    #: the parts of its segment try to inherit it or to continue from it, and it is
    #: lifted in degrevlex, only on the smallest variety that needs it.
    costly_from_terms: float = 1000
    #: Above this Bézout number, lifts are taken in degrevlex, and bases that would only shorten a result are skipped.
    large_from_bezout: float = 200
    #: A degrevlex basis with more terms is slower to lift from than the generators. Cofactors with more are
    #: dropped where they only serve to shorten a faithful form.
    lifts_up_to_terms: float = 6000
    #: Lift by linear algebra if the coefficients are longer than so many machine words on average, and
    #: the matrix has at most so many entries. Singular's cofactors swell on such input.
    modular_lifts_from_words: float = 3
    modular_lifts_up_to_entries: float = 1_000_000

    # Segments.

    #: Equations with more terms are *large*. Saturating them swells their coefficients, so a prime
    #: is asked first whether a segment on them has a point, and which of them follow from the others.
    large_from_terms: float = 100
    #: A segment of at most this weight is *simple*: it is merged with others, and printed in its
    #: simplest form. For heavier ones that can take longer than the whole computation.
    simple_up_to_weight: float = 1000
    #: Print a set by its components only if they take at most so much work, in terms times degrees of the equations
    #: that are met on the way. That is about a second.
    components_budget: float = 20_000
    #: For that, ask Singular's library for the minimal primes up to this weight, times the square of the number of names.
    #: Its work cannot be counted.
    primes_up_to_weight: float = 4000
    #: Try to merge up to so many segments at once. It also bounds the attempts to merge them in pairs.
    merge_at_once: int = 12
    #: A longer table of branches gains little from merging and tidying, and stays as it is.
    long_table: float = 100
    #: Look at so many finite subsets of a segment for a rational point, before taking an algebraic one.
    tries_for_a_rational_point: int = 40

    # Members of bases.

    #: In covering, set leading coefficients above this degree to zero together. One at a time, they
    #: lead through huge varieties to what is mostly an empty set.
    cut_together_from_degree: float = 4
    #: With more cases, a faithful system lifts each as it stands. To minimise and merge them
    #: would take far longer than the cases did.
    compact_up_to_cases: float = 30
    #: The pool of ``smallest()`` takes in KSW's basis and the least one for at most so many members, and combines
    #: two members if their gaps have at most so many equations. On larger systems neither is often in reach.
    pool_up_to_polynomials: float = 16
    #: Two members give so many sums at most. More would swell the integer program.
    sums_of_a_pair: int = 4

    # Multiplicities.

    #: Leave out the terms of a local ideal from some degree on, which may rise to so many times the degree of its
    #: generators. Beyond that the point is seldom isolated, and only the whole ideal can show this.
    cut_up_to_degrees: float = 4

    # Operations and radicals.

    #: Intersect, divide and saturate with further variables if a probe of that construction has at most so many terms.
    #: It gives fewer cases, but on larger ideals the way by flatness is far quicker.
    tags_up_to_terms: float = 800

    # Counts and formulas.

    #: Counts and formulas take the generic way if the probe has more terms than this. They keep its
    #: basis on the special cases, so its conditions cost them less.
    direct_for_counts_up_to_terms: float = 3000
    #: Split a system along factors of its equations at most so deep. The parts double with each split.
    factor_splits: float = 6
    #: Solve by triangular sets if a probe of the lex basis has at most so many terms. They give the
    #: shortest formulas, but on larger systems a univariate representation is far smaller.
    lex_up_to_terms: float = 150
    #: Above this Bézout number the probe of a lex basis often ends too early, and is not believed.
    lex_up_to_bezout: float = 32
    #: With at most so many solutions it is believed all the same.
    lex_up_to_solutions: float = 2
    #: A generic count or solution expands its discriminant at once if terms times solutions
    #: are at most this. A longer one is unreadable and takes most of the time, so it waits to be asked for.
    expand_discriminant_up_to: float = 200

    #: A polynomial is *short* with at most so many terms. Only short equations of a triangular set are put into
    #: the later ones, and only short conditions of the input are offered for a real answer. A basis trades two
    #: members only for one that is no longer than two short ones. Long ones would lengthen the result.
    short_up_to_terms: float = 12
    #: Make up to so many solutions at a point exact, so that rational values print as such.
    exact_up_to_solutions: float = 4
    #: Take all minors of a block with at most so many rows and columns. They vanish exactly where the rank
    #: drops, so they bring no needless cases.
    all_minors_up_to_size: float = 7

    # Real questions.

    #: Split a formula at a disjunction of equations at most so often. Each case can then be solved by
    #: substitution, but their number doubles with each split.
    real_splits: float = 200
    #: Substitute a variable only if the formula then has at most so many terms, or no more than before.
    substitution_terms: float = 1500
    #: If substitution leaves several equations, and a condition above this degree, it is undone.
    gentle_from_degree: float = 3
    #: Substitute virtually only if that gives at most so many conditions.
    virtual_conditions: float = 24
    #: Leave a linear formula to the other methods once a polyhedron has so many vertices. Each further condition may
    #: double them, and takes time quadratic in their number.
    polyhedra_up_to_vertices: float = 3000
    #: From so many equations on, a system with no more variables is counted by Hermite's matrix. For a
    #: single one, the resultants of a covering are no larger.
    walls_from_equations: float = 2
    #: Over a number field of this degree or more, find a double root by a subresultant. PARI's greatest
    #: common divisor takes minutes there, since it reconstructs very long coefficients.
    subresultant_from_field_degree: float = 6
    #: Answer with the algebraic constants as parameters, and put them in afterwards, if their degrees have at most this
    #: product. Otherwise each sample point would lie in too large a field.
    constants_first_up_to_degree: float = 8
    #: Give up a cylindrical covering after so much work if it would only shorten an answer. With less, some answers of
    #: four conditions come out with fifty.
    covering_budget: float = 16_000_000
    #: From so many parameters on, counts and formulas whose covering exceeds that budget are written down
    #: directly, if that takes at most so many conditions.
    direct_from_parameters: float = 3
    direct_conditions: float = 2000
    #: To see that each such count occurs, try so many points.
    witness_points: int = 300
    #: Grow each conjunction of an answer from so many sample points, and take the best.
    formula_seeds: int = 8


STRATEGY = Strategy()


@contextmanager
def overridden(**changes: Any) -> Iterator[None]:
    """Change some values for a test or a benchmark. The workers of an executor keep their own."""
    before = dict(vars(STRATEGY))
    vars(STRATEGY).update(vars(replace(STRATEGY, **changes)))
    try:
        yield
    finally:
        vars(STRATEGY).update(before)
