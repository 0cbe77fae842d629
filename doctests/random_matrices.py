"""Seeded random matrices, and a check of each method against Sage at points."""

from itertools import product
from random import Random

from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix, identity_matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_mcgb import ParametricMatrix


def random_matrix(seed, field=None):
    """Return a square matrix in a and b. It has zero, scalar, nilpotent, repeated or arbitrary blocks."""
    rng = Random(seed)
    ring = (field or rng.choices([GF(2), GF(3), GF(4), QQ], [2, 3, 1, 4])[0])["a,b"]
    a, b = ring.gens()
    entries = [0, 0, 0, 1, 1, -1, 2, a, a, b, b, a + 1, a - b]

    def arbitrary(n):
        return matrix(ring, n, n, rng.choices(entries, k=n * n))

    def block(n):
        nilpotent = matrix(ring, n, n, lambda i, j: rng.choice(entries) * (i < j))
        scalar = rng.choice(entries) * identity_matrix(ring, n)
        return rng.choice([0 * scalar, scalar, nilpotent, scalar + nilpotent, *[arbitrary(n)] * 4])

    blocks = [block(n) for n in rng.choice([[1], [2], [3], [3], [1, 2], [2, 1, 1], [2, 2], [2]])]
    if len(blocks) == 1 and blocks[0].nrows() == 2 and rng.random() < 0.6:
        blocks *= 2
    found = block_diagonal_matrix(blocks, subdivide=False)
    if (n := found.nrows()) > 1 and rng.random() < 0.6:
        found[0, n - 1] += rng.choice(entries)
    if n > 1 and rng.random() < 0.3:
        found.add_multiple_of_row(n - 1, 0, 1)
        found.add_multiple_of_column(0, n - 1, -1)
    return found, rng


def points_of(result, field):
    """Return a point of each segment of each case, algebraic ones too, and all points of a finite field."""
    parts = [
        part
        for where in result.values()
        for part in (where if hasattr(where, "__len__") else [where])
    ]
    found = [tuple(part.an_element().values()) for part in parts]
    return found + list(product(field, repeat=2)) if field.is_finite() else found


def at(given, point):
    field = (sum(point) + given.base_ring().base_ring().one()).parent().fraction_field()
    return given.apply_map(lambda p: p.change_ring(field)(*point), field)


def blocks_at(A, value):
    """Return the sizes of the Jordan blocks of one eigenvalue, from the ranks of powers."""
    ranks = [((A - value) ** k).rank() for k in range(A.nrows() + 2)]
    counts = {k: ranks[k - 1] - 2 * ranks[k] + ranks[k + 1] for k in range(1, A.nrows() + 1)}
    return tuple(k for k in sorted(counts, reverse=True) for _ in range(counts[k]))


def split(A):
    """Return a matrix over a field that has its eigenvalues, and the distinct ones."""
    field = A.base_ring()
    larger = GF(field.order() ** 12) if field.characteristic() else QQbar
    A = A.change_ring(larger)
    return A, A.charpoly().roots(multiplicities=False)


def check_echelon_form(found, A):
    assert found == A.echelon_form()


def check_right_kernel_matrix(found, A):
    assert found.nrows() == found.rank() == A.right_nullity() and not A * found.transpose()


def check_left_kernel_matrix(found, A):
    check_right_kernel_matrix(found, A.transpose())


def check_inverse(found, A):
    assert found == (~A if A.det() else "singular")


def check_minimal_polynomial(found, A):
    powers = matrix([(A**k).list() for k in range(A.nrows() + 1)])
    assert found.degree() == powers.rank() and found.lc() == 1
    assert not sum(c * A**k for (k,), c in found.dict().items())


def check_eigenvalues(found, A):
    x = found[0].parent()["x"].gen()
    product_ = x**0
    for value in found:
        product_ *= x - value
    assert product_ == A.charpoly().change_ring(x.base_ring())


def check_eigenvectors_right(found, A):
    check_eigenvalues([value for value, _, k in found for _ in range(k)], A)
    A = A.change_ring(found[0][0].parent())
    for i, (value, basis, _) in enumerate(found):
        assert all(value != other for other, _, _ in found[:i])
        assert all(A * v == value * v for v in basis)
        assert len(basis) == matrix(basis).rank() == (A - value).right_nullity()


def check_jordan_type(found, A):
    A, values = split(A)
    assert found == tuple(sorted((blocks_at(A, value) for value in values), reverse=True))


def check_exp(found, A):
    """Each entry solves a linear equation of the order of the matrix. So that many derivatives at 0 prove E' = A·E."""
    t, A = SR.symbol("t"), A.change_ring(QQbar)
    for k in range(2 * A.nrows() + 1):
        start = found.apply_map(lambda entry: QQbar(entry.subs({t: 0})), QQbar)
        assert (start - A**k).n(200).norm() < 1e-40
        found = found.derivative(t)


CHECKS = {name[6:]: check for name, check in dict(globals()).items() if name.startswith("check_")}


def assert_right(given, methods=CHECKS, **options):
    """Check some methods of a matrix of Sage at a point of each case."""
    field = given.base_ring().base_ring()
    M = ParametricMatrix(given, given.base_ring().gens(), **options)
    for name in methods:
        if name != "exp" or not field.characteristic():
            result = getattr(M, name)()
            str(result)
            for point in points_of(result, field):
                CHECKS[name](result.at(point), at(given, point))


def assert_solves(given, right):
    result = ParametricMatrix(given, "a,b").solve_right(right)
    for point in points_of(result, given.base_ring().base_ring()):
        A, b, found = at(given, point), at(right.column(), point), result.at(point)
        assert (
            found == "no solution" if A.augment(b).rank() > A.rank() else A * found == b.column(0)
        )


def assert_compares(given, other):
    M, field = ParametricMatrix(given, "a,b"), given.base_ring().base_ring()
    diagonalizable, similar = M.where_diagonalizable(), M.where_similar(other)
    cases = dict(enumerate(filter(None, [diagonalizable, ~diagonalizable, similar, ~similar])))
    for point in points_of(cases, field):
        (A, values), (B, _) = split(at(given, point)), split(at(other, point))
        assert (point in diagonalizable) == all(blocks_at(A, value)[0] == 1 for value in values)
        assert (point in similar) == all(
            blocks_at(A, value) == blocks_at(B, value) for value in values
        )


def check(seed):
    """Each seed checks two methods of a square matrix, and a further question."""
    A, rng = random_matrix(seed)
    assert_right(A, rng.sample(sorted(CHECKS), 2))
    a, b = A.base_ring().gens()
    right = vector(A.base_ring(), rng.choices([0, 0, 1, a, b], k=A.nrows()))
    if seed % 3 == 0:
        assert_right(A.augment(right), ["echelon_form", "right_kernel_matrix"])
    elif seed % 3 == 1:
        assert_solves(A, right)
    else:
        assert_compares(
            A,
            A.transpose()(*rng.choice([(b, a), (a, 0), (a, a), (1, b)])).change_ring(A.base_ring()),
        )
