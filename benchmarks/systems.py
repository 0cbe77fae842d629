"""The systems to measure and test: the corpus where it exists, and else the built-in examples."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from sage_mcgb import examples

# isort: split
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

CORPUS = Path(os.environ.get("MCGB_CORPUS", Path(__file__).parents[2] / "shared" / "corpus"))


class System(NamedTuple):
    """A system, with the fields of the corpus."""

    name: str
    tier: str
    parameters: list[str]
    variables: list[str]
    order: str
    generators: list[str]
    best_known_size: int | None = None
    paper_row: str | None = None
    paper_size: int | None = None
    conditions: Sequence[str] = ()

    def ring(self) -> Any:
        """Return K[U][X]."""
        inner = PolynomialRing(QQ, len(self.parameters), self.parameters, order=self.order)
        return PolynomialRing(inner, len(self.variables), self.variables, order=self.order)

    def polynomials(self, texts: list[str] | None = None) -> list[Any]:
        """Return the generators, or other trusted texts, as Sage itself reads them."""
        ring = self.ring()
        return [ring(text) for text in (self.generators if texts is None else texts)]


class Formula(NamedTuple):
    """A problem of quantifier elimination, with the recorded answer."""

    name: str
    free: list[str]
    formula: str
    answer: str | None


def records(collection: str) -> list[dict[str, Any]]:
    """Return a file of the corpus as it stands; nothing if it is missing."""
    path = CORPUS / f"{collection}.json"
    return json.loads(path.read_text()) if path.exists() else []


def _chosen(kind: Any, collection: str) -> list[Any]:
    """Return the records whose names match ``$MCGB_ONLY``, if that is set."""
    pattern = os.environ.get("MCGB_ONLY", "")
    chosen = ({"tier": ""} | r for r in records(collection) if re.search(pattern, r["name"]))
    return [kind(**{key: r[key] for key in kind._fields if key in r}) for r in chosen]


def corpus(collection: str = "systems") -> list[System]:
    """Return "systems", "symbolic_data" or "applications" from the corpus; none if it is missing."""
    return _chosen(System, collection)


def formulas(collection: str = "quantified") -> list[Formula]:
    """Return the problems with quantifiers from the corpus; none if it is missing."""
    return _chosen(Formula, collection)


def put_aside(collection: str) -> set[str]:
    """Return the names of the seeded third of a collection on which nothing was tuned."""
    names = sorted(record["name"] for record in records(collection))
    return set(Random(0).sample(names, len(names) // 3))


def built_in() -> list[System]:
    """Return the systems of ``sage_mcgb.examples``."""
    rows = {name: (row, size) for row, name, size in examples.paper_table()}
    systems = []
    for name in examples.names():
        ideal = examples.ideal(name)
        ring = ideal.ring()
        names = list(ring.base_ring().variable_names()), list(ring.variable_names())
        texts = [str(f) for f in ideal.gens()]
        tier = "hard" if name == "p3p" else "quick"
        row = rows.get(name, (None, None))
        order = (ring if ring.ngens() > 1 else ring.base_ring()).term_order().name()
        systems.append(System(name, tier, *names, order, texts, None, *row))
    return systems


def general_linear(n: int) -> System:
    """Return n linear equations in n variables, in which each coefficient is a parameter."""
    rows = [[f"m{i}{j}" for j in range(n)] for i in range(n)]
    variables, sides = [f"x{j}" for j in range(n)], [f"b{i}" for i in range(n)]
    texts = ["+".join(map("{}*{}".format, row, variables)) + f"-{b}" for row, b in zip(rows, sides)]
    names = [name for row in rows for name in row] + sides
    return System(f"linear_{n}", "", names, variables, "degrevlex", texts)


def finite_systems() -> list[System]:
    """Return systems of Katsura, Morgan ("eco") and Reimer, which have finitely many zeros. The last name is the parameter."""

    def katsura(x: list[str]) -> list[str]:
        steps = range(1 - len(x), len(x))
        products = (
            "+".join(f"{x[abs(i)]}*{x[abs(k - i)]}" for i in steps if k - i in steps) + f"-{x[k]}"
            for k in range(len(x) - 1)
        )
        return [*products, "+".join(x[abs(i)] for i in steps) + "-1"]

    def eco(x: list[str]) -> list[str]:
        *first, last = x
        sums = (
            "+".join([u, *map("{}*{}".format, first, first[k:])]) for k, u in enumerate(first, 1)
        )
        return [*(f"({s})*{last}-{k}" for k, s in enumerate(sums, 1)), "+".join(first) + "+1"]

    def reimer(x: list[str]) -> list[str]:
        return [
            "".join(f"{'+-'[i % 2]}2*{u}^{k + 2}" for i, u in enumerate(x)) + "-1"
            for k in range(len(x))
        ]

    found = []
    for make, size in ((katsura, 6), (katsura, 7), (eco, 7), (eco, 8), (reimer, 4), (reimer, 5)):
        names = [f"x{i}" for i in range(size)]
        name = f"{make.__name__}_{size}"
        found.append(System(name, "", names[-1:], names[:-1], "degrevlex", make(names)))
    return found


def trinomials(number: int) -> list[System]:
    """Return seeded random systems of three trinomials in x, y, with parameters a, b, c."""
    rng = Random(0)

    def coefficient() -> str:
        u, v = rng.sample("abc", 2)
        shape = rng.choice(["1", "1", "1", u, u, u, f"({u}-{v})", f"{u}*{v}"])
        return f"{rng.choice([1, 1, -1, 2, -3])}*{shape}"

    def trinomial() -> str:
        monomials = rng.choices(["1", "x", "y", "x^2", "x*y", "y^2"], k=3)
        return "+".join(f"{coefficient()}*{t}" for t in monomials).replace("+-", "-")

    def system(i: int) -> System:
        order = rng.choice(["lex", "degrevlex"])
        return System(f"tri_{i}", "", [*"abc"], [*"xy"], order, [trinomial() for _ in range(3)])

    return list(map(system, range(number)))


def available(*tiers: str) -> list[System]:
    """Return the systems of some tiers."""
    return [system for system in corpus() or built_in() if system.tier in tiers]
