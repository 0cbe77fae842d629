"""Seeded random programs of field operations and tests, and a check of any function against plain Sage."""

import operator
from itertools import product
from random import Random

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_mcgb import evaluate_by_cases


def as_tuples(value):
    if isinstance(value, dict):
        return {key: as_tuples(entry) for key, entry in value.items()}
    return tuple(map(as_tuples, value)) if isinstance(value, (tuple, list)) else value


def assert_right(function, parameters, field=QQ, grid=range(-1, 3)):
    """Compare on a grid or at all points of a finite field, and at a point of each case, which may be algebraic."""
    found = evaluate_by_cases(function, parameters, field=field)
    str(found)
    sets = filter(None, [*found.values(), found.left_out()])
    points = [list(part.an_element().values()) for where in sets for part in where.components()]
    values = field if field.is_finite() else list(map(QQ, grid))
    for point in [*points, *product(values, repeat=len(parameters.split(",")))]:
        home = sum(point, field.one()).parent()
        try:
            expected = as_tuples(function(*map(home, point)))
        except ZeroDivisionError:
            with pytest.raises(ValueError, match="has no value here"):
                found.at(point)
        else:
            assert found.at(point) == expected, point
    return found


def random_program(seed):
    """Return a function of two elements. Each step appends a sum, a product or a quotient, or a choice by a test."""
    rng = Random(seed)
    operations = [
        operator.add,
        operator.sub,
        operator.sub,
        operator.mul,
        operator.mul,
        operator.truediv,
        None,
        None,
    ]
    steps = [
        (rng.choice(operations), *rng.choices(range(size), k=4))
        for size in range(4, rng.randint(7, 12))
    ]
    shape = rng.randrange(3)

    def program(a, b):
        values = [a, b, a**0, a**0 + 1]
        for operation, i, j, k, m in steps:
            if operation is None:
                values.append(values[k] if values[i] == values[j] else values[m])
            else:
                values.append(operation(values[i], values[j]))
        return [values[-1], [bool(v) for v in values[-3:]], (values[-2], values[-1].is_one())][
            shape
        ]

    return program, rng.choice([QQ, QQ, GF(2), GF(3), GF(4)])


def check(seed):
    program, field = random_program(seed)
    assert_right(program, "a,b", field)
