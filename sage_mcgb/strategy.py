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

    # One Gröbner basis.

    #: Race the engines in child processes above this Bézout number. Below it, starting a child
    #: takes longer than the basis.
    race_from_bezout: float = 200
    #: Engines that stay out of the race. The benchmark uses this to see what each is worth.
    idle_engines: tuple[str, ...] = ()
    #: Race again on the parts of a segment, if its own basis took longer than this.
    race_again_from_seconds: float = 0.1
    #: The shortest turn of an engine, when there are fewer cores than engines. With shorter ones they
    #: spend half their time refilling the processor's cache.
    turn_seconds: float = 0.025
    #: The last winner starts alone, and gets so many turns for one of the others. ``std``, the
    #: homogeneous engine and the one that continues from above get several too, since one of them wins
    #: most races. The others win early or by far.
    favourite_turns: float = 12
    usual_turns: float = 4
    #: After so long the last winner is no likelier to win than those three.
    favourite_seconds: float = 1.2
    #: Try plain division before Singular on at most so many equations of a segment. It mostly
    #: gives their basis at once, and a call of Singular costs more.
    plain_basis_up_to: float = 12
    #: Take resultants and minors by python-flint if a polynomial has more terms than this. Below that,
    #: converting them costs more than it saves.
    flint_from_terms: float = 16
    #: The same for factoring, where Singular keeps up for longer.
    flint_factors_from_terms: float = 40
    #: FLINT cannot be interrupted, so it works in a child if terms times squared degrees (for a resultant,
    #: times names) exceed this.
    #: Smaller input takes well under a second, and a child would slow it down.
    flint_in_a_child_from: float = 1_000_000
    #: Interpolate a resultant or a determinant if its input has more terms than this, and at least this
    #: degree or size. A few steps of elimination are quicker than a grid of values.
    interpolate_from_terms: float = 30
    interpolate_from_degree: float = 4

    # Several processes.

    #: Share out the open nodes once those below the root have taken so long in all, and so long each.
    #: On shorter ones, passing them between processes costs more than a second core gains.
    share_after_seconds: float = 2
    share_from_seconds_each: float = 0.02

    # The way at a node of the recursion.

    #: Probe a system from this Bézout number on. Smaller ones are solved in less time than that takes.
    probe_from_bezout: float = 100
    #: Take the generic way if the probe has more terms than this. Its conditions bring needless
    #: special cases, so it pays only where the direct way is out of reach.
    direct_up_to_terms: float = 7000
    #: ``generic_branch`` has no special cases to pay for, and takes that way from this Bézout number on.
    generic_branch_from_bezout: float = 64
    #: Give up the generic way after so much work, which takes a few seconds.
    generic_budget: float = 20_000_000
    #: Below this Bézout number, give up its first node sooner. Such a system is mostly within reach of
    #: the direct way, and after a long first node its special cases are long too.
    short_budget_below_bezout: float = 2000
    short_generic_budget: float = 7_000_000
    #: Give it up sooner still if the branches are to be lifted, since each special case then costs lifts.
    short_budget_before_lifts: float = 500_000
    #: A basis with more terms, long ones counted several times, is *costly*:
    #: the parts of its segment try to inherit it or to continue from it, and it is
    #: lifted in degrevlex, only on the smallest variety that needs it.
    costly_from_terms: float = 1000
    #: Lift in degrevlex above this Bézout number. On small systems the given order gives shorter members.
    graded_lifts_from_bezout: float = 200
    #: A degrevlex basis with more terms than this is slower to lift from than the generators.
    graded_lifts_up_to_terms: float = 6000
    #: Lift by linear algebra if the coefficients are longer than so many machine words on average, and
    #: the matrix has at most so many entries. Singular's cofactors swell on such input.
    modular_lifts_from_words: float = 3
    modular_lifts_up_to_entries: float = 1_000_000

    # Segments.

    #: Equations with more terms are *large*. Saturating them swells their coefficients, so a prime
    #: is asked first whether a segment on them is empty.
    large_from_terms: float = 100
    #: To prove such a segment empty, try powers up to this of at most so many products of its
    #: inequations. Beyond that, the saturation is the quicker proof.
    nilpotent_up_to_power: int = 12
    nilpotent_up_to_products: float = 64
    #: Of several conditions with so many terms in all, leave out those that a prime shows to follow
    #: from the others.
    thin_conditions_from_terms: float = 150
    #: Read at most so many coefficients of a polynomial one by one. Each reading passes over the
    #: whole polynomial, so after that it is quicker to reduce it all.
    rows_one_by_one: int = 4
    #: A segment of at most this weight is *simple*: it is merged with others, and printed in its
    #: simplest form. For heavier ones that can take longer than the whole computation.
    simple_up_to_weight: float = 1000
    #: Try to merge up to so many segments at once. Then try pairs, in a number of attempts that
    #: grows only in step with the segments.
    merge_at_once: float = 12
    merge_attempts: int = 30
    merge_attempts_for_each: int = 2
    #: A longer table of branches gains little from merging and tidying, and stays as it is.
    long_table: float = 100
    #: Look at so many finite subsets of a segment for a rational point, before taking an algebraic one.
    tries_for_a_rational_point: int = 40

    # Members of bases.

    #: Split an unlifted branch so that each monomial has one member, if the leading coefficients
    #: weigh at most this. The table is then easier to read.
    split_members_up_to_weight: float = 60
    #: In covering, set leading coefficients above this degree to zero together. One at a time, they
    #: lead through huge varieties to what is mostly an empty set.
    cut_together_from_degree: float = 4
    #: A dropped polynomial may replace two members only if it has at most so many terms, since a
    #: shorter basis with longer members is no gain.
    trade_up_to_terms: float = 24
    #: With more cases, a faithful system lifts each as it stands. To minimise and merge them
    #: would take far longer than the cases did.
    compact_up_to_cases: float = 30
    #: Drop cofactors with more terms where they only serve to shorten a faithful form.
    optional_cofactor_terms: float = 5000
    #: The pool of ``smallest()`` takes in KSW's basis and the least one for at most so many
    #: members, the latter within this budget. On larger systems both are seldom in reach.
    pool_up_to_members: float = 16
    pool_least_budget: float = 200_000
    #: It combines two members if their gaps have at most so many equations, in so many sums at most.
    #: More would swell the integer program.
    combine_up_to_equations: float = 16
    sums_of_a_pair: int = 4

    # Counts and formulas.

    #: Counts and formulas take the generic way if the probe has more terms than this. They keep its
    #: basis on the special cases, so its conditions cost them less.
    direct_for_counts_up_to_terms: float = 3000
    #: They give it up only after so much work, since the direct basis is seldom in reach then.
    generic_budget_for_counts: float = 200_000_000
    #: Split a system along factors of its equations at most so deep. The parts double with each split.
    factor_splits: float = 6
    #: Solve by triangular sets if a probe of the lex basis has at most so many terms. They give the
    #: shortest formulas, but on larger systems a univariate representation is far smaller.
    lex_up_to_terms: float = 150
    #: Above this Bézout number the probe of a lex basis often ends too early, and is not believed.
    lex_up_to_bezout: float = 32
    #: With at most so many solutions it is believed all the same.
    lex_up_to_solutions: float = 2
    #: ``generic_solution`` expands the discriminant of an equation at once if its terms times its degree
    #: are at most this. A longer one is unreadable and takes most of the time, so it waits to be asked for.
    expand_discriminant_up_to: float = 200
    #: Divide a root out of an equation, or put it into a formula, if its terms times the number of steps
    #: are at most this. Otherwise the outcome is far longer than the two were.
    divide_out_roots_up_to: float = 60

    #: An equation of a triangular set is *short* with at most so many terms. Only short ones are put
    #: into the later equations, or split off as a double root, since long ones lengthen the formulas.
    short_equation_terms: float = 12
    #: Make up to so many solutions at a point exact, so that rational values print as such.
    exact_up_to_solutions: float = 4
    #: Take all minors of a block if there are at most so many, and it has at most so many rows and
    #: columns. They vanish exactly where the rank drops, so they bring no needless cases.
    all_minors_up_to: float = 700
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
    #: From so many equations on, a system with no more variables is counted by Hermite's matrix. For a
    #: single one, the resultants of a covering are no larger.
    walls_from_equations: float = 2
    #: Over a number field of this degree or more, find a double root by a subresultant. PARI's greatest
    #: common divisor takes minutes there, since it reconstructs very long coefficients.
    subresultant_from_field_degree: float = 6
    #: Give up shortening a formula without quantifiers after so much work, about a second's.
    shortening_budget: float = 12_000_000
    #: From so many parameters on, counts whose covering needs more work than this, a few seconds', are
    #: written down directly, if that takes at most so many conditions.
    direct_from_parameters: float = 3
    covering_budget: float = 25_000_000
    direct_conditions: float = 2000
    #: To see that each such count occurs, try so many points. Then allow so much work for each covering
    #: that is still needed.
    witness_points: int = 300
    direct_budget: float = 50_000_000
    #: Offer the conditions of the input with at most so many terms for the answer.
    hint_terms: float = 6
    #: If a boundary has more terms than this, first try to tell its sides apart by straight cuts, until
    #: there are so many. Its derivatives are sure to do that, but are as hard to project as itself.
    straight_cuts_from_terms: float = 30
    straight_cuts: float = 12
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
