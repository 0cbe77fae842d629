"""Seeded questions with harsh input, each with an independent check. The tests and the soak share them."""

import re
import warnings
from fractions import Fraction
from itertools import pairwise, product
from operator import and_, eq, ge, gt, le, lt, ne, or_, sub
from random import Random

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_mcgb import count_solutions, eliminate_quantifiers, solve_parametric

RELATIONS = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}


def sturm_counter(poly):
    """Return a function that counts the distinct roots in an interval (low, high], by Sturm's theorem."""
    poly //= poly.gcd(poly.derivative())
    chain = [poly, poly.derivative()]
    while chain[-1].degree() > 0:
        chain.append(-(chain[-2] % chain[-1]))

    def changes(at):
        signs = [value > 0 for p in chain if (value := p(at))]
        return sum(s != t for s, t in pairwise(signs))

    return lambda low, high: changes(low) - changes(high)


def beside_a_root(count, low, high, rng):
    """Return a number just beside a root in an interval, by bisection."""
    closeness = QQ(10) ** -rng.choice([2, 5, 12, 20, 40])
    for _ in range(1000):
        if high - low < closeness * abs(low):
            break
        middle = (low + high) / 2
        halves = [half for half in ((low, middle), (middle, high)) if count(*half)]
        low, high = rng.choice(halves)
    return rng.choice([low, high])


def check_coefficients(seed):
    """Count the roots of a polynomial whose coefficients range from 1 to 10^60, below a bound beside a root."""
    rng, far = Random(seed), QQ(10) ** 63
    sizes = [0, 60, *(rng.choice([0, 1, rng.randint(0, 60)]) for _ in range(rng.randint(1, 5)))]
    values = [rng.choice([-1, 1]) * rng.randint(1, 9) * 10**size for size in sizes]
    values += [0] * rng.randint(0, 3)
    rng.shuffle(values)
    poly = QQ["x"](values)
    count = sturm_counter(poly)
    bound = beside_a_root(count, -far, far, rng) if count(-far, far) else QQ(1)
    expected = count(-far, bound)
    assert list(count_solutions(f"{poly} = 0, x <= {bound}", [], real=True)) == [expected]
    assert bool(eliminate_quantifiers(f"exists x: {poly} = 0 and x <= {bound}")) == (expected > 0)
    counts = count_solutions(f"{poly} = 0, x <= a", "a", real=True)
    assert [n for n, where in counts.items() if [bound] in where] == [expected]
    if seed % 4 == 0:  # the same roots, over a number field and through Hermite's matrix
        pair = f"{poly} = 0, y^2 + x^2*y^2 = 2 + 2*x^2, x*y^2 <= 2*({bound})"
        assert list(count_solutions(pair, [], real=True)) == [2 * expected]
    for digits in re.findall(r"near (\S+) of", repr(eliminate_quantifiers(f"{poly} = 0"))):
        shown = QQ(Fraction(digits).as_integer_ratio())
        assert count(shown - abs(shown) / 10**5, shown + abs(shown) / 10**5) >= 1, digits


GRID = [QQ(k) for k in (-2, -1, 0, 1, 2)] + [QQ(1) / 2]


def _defined(function, *arguments):
    return None if any(value is None for value in arguments) else function(*arguments)


def _root(degree):
    def root(value):
        if value < 0:
            return None if degree == 2 else -AA(-value).nth_root(degree)
        return AA(value).nth_root(degree)

    return root


FUNCTIONS = {
    "1/({})": lambda u: 1 / u if u else None,
    "abs({})": abs,
    "sqrt({})": _root(2),
    "cbrt({})": _root(3),
    "max({}, 1)": lambda u: max(u, QQ(1)),
}


def term_with_poles(rng, depth):
    """Return a term in x and a, and a function that gives its value, or ``None`` where it has none."""
    if not depth:
        shift = rng.choice([0, 0, 1, -1, "a"])
        text = f"x - ({shift})"
        inner = lambda x, a: x - (a if shift == "a" else shift)  # noqa: E731
        form = "1/({})" if rng.random() < 0.7 else None
    else:
        text, inner = term_with_poles(rng, depth - 1)
        form = rng.choice(list(FUNCTIONS))
    if form is None:
        return text, inner
    return form.format(text), lambda x, a: _defined(FUNCTIONS[form], inner(x, a))


def condition_with_poles(rng, depth):
    """Return a condition, and a function that evaluates it. An undefined relation is false."""
    if not depth:
        text, value = term_with_poles(rng, rng.choice([0, 1, 1, 1, 2]))
        sign, other = rng.choice(list(RELATIONS)), rng.choice([0, 1, 1, 2, -1])
        return f"{text} {sign} {other}", lambda x, a: bool(
            _defined(lambda u: RELATIONS[sign](u, other), value(x, a))
        )
    text, holds = condition_with_poles(rng, depth - 1)
    word = rng.choice(["or", "or", "not", "not", "and", "implies"])
    if word == "not":
        return f"not ({text})", lambda x, a: not holds(x, a)
    second, also = condition_with_poles(rng, 0)
    join = {"or": or_, "and": and_, "implies": le}[word]
    return f"({text}) {word} ({second})", lambda x, a: join(holds(x, a), also(x, a))


def check_poles(seed):
    """Evaluate functions with poles, under "or" and "not", on a grid that holds the poles."""
    rng = Random(seed)
    text, holds = condition_with_poles(rng, rng.choice([1, 1, 2]))
    a = rng.choice(GRID)
    expected = sorted(x for x in GRID if holds(x, a))
    fixed = re.sub(r"\ba\b", str(a), text)
    system = ["*".join(f"(x - ({x}))" for x in GRID), f"({fixed})"]
    assert list(count_solutions(system, [], real=True)) == [len(expected)], system
    where = eliminate_quantifiers(fixed, "x")
    assert [x for x in sorted(GRID) if [x] in where] == expected, fixed
    if seed % 3 == 0:
        counts = count_solutions([system[0], f"({text})"], "a", variables="x", real=True)
        assert [n for n, part in counts.items() if [a] in part] == [len(expected)], text
    if seed % 3 == 1 and len(re.findall("abs|sqrt|cbrt|max", text)) < 3:
        solutions = solve_parametric(system, [])
        assert solutions[0].dimension() <= 0, system
        assert sorted(p["x"] for p in solutions.at([], real=True)) == expected, system


#: Values of names, and of the cosine and the sine of angles. The name sin_t is no sine.
CIRCLE = [(1, 0), (0, -1), (QQ(-3) / 5, QQ(4) / 5), (QQ(4) / 5, QQ(3) / 5)]
TERMS = ["a", "b", "c", "sin_t", "cos_t", "cos(t)", "sin(t)", "cos(s)"]


def set_with_few_names(rng):
    """Return a formula in some of the names, and a function that evaluates it."""

    def relation():
        first, second = rng.sample(terms, 2) if terms[1:] else (terms[0], "0")
        sign, shift = rng.choice(list(RELATIONS)), rng.choice([0, 0, 1, QQ(-1) / 2])
        text = f"{first} {sign} {second} + ({shift})"
        return text, lambda at: RELATIONS[sign](at[first], at.get(second, 0) + shift)

    terms = rng.sample(TERMS, rng.choice([1, 2, 2]))
    if rng.random() < 0.6:
        return relation()
    (first, holds), (second, also), word = relation(), relation(), rng.choice(["and", "or"])
    join = and_ if word == "and" else or_
    return f"{first} {word} {second}", lambda at: join(holds(at), also(at))


def check_set_operations(seed):
    """Compare an operation on sets with different names with the direct formula, and at points."""
    rng = Random(seed)
    (first, holds), (second, also) = set_with_few_names(rng), set_with_few_names(rng)
    operation, word, join = rng.choice(
        [(and_, "and", and_), (or_, "or", or_), (sub, "and not", gt), (sub, "and not", gt)]
    )
    text = f"({first}) {word} ({second})"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # sin_t looks like a function
        found = operation(eliminate_quantifiers(first), eliminate_quantifiers(second))
        direct = eliminate_quantifiers(text)
        assert found == direct and hash(found) == hash(direct), text
        names = sorted(set(re.findall(r"\b(?:[abcst]|sin_t|cos_t)\b", text)))
        name, quantifier = rng.choice(names), rng.choice(["exists", "forall"])
        projected = getattr(found, quantifier)(name)
        assert projected == eliminate_quantifiers(f"{quantifier} {name}: {text}"), (text, name)
    for (cos_t, sin_t), (cos_s, sin_s) in rng.sample(list(product(CIRCLE, repeat=2)), 4):
        at = {name: rng.choice(GRID) for name in TERMS[:5]}
        at |= {"cos(t)": cos_t, "sin(t)": sin_t, "cos(s)": cos_s, "sin(s)": sin_s}
        point = {key: at[key] for key in at if key[4:-1] in names or key in names}
        assert (point in found) == join(holds(at), also(at)), (text, point)
