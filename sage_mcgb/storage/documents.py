"""The JSON format, which docs/format.rst specifies. Reading it evaluates nothing."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Sequence
from math import inf
from operator import index
from typing import Any, TypeVar

from ..algorithms.bases.demands import Demand
from ..algorithms.bases.fewest import LowerBound
from ..algorithms.branches import AnyBranch, FaithfulBranch, Origin, UnliftedBranch
from ..algorithms.covering import Need
from ..algorithms.real.cells import Cells
from ..algorithms.real.pictures import RealPicture, Region
from ..algorithms.solving.chains import Case, Family
from ..core.frame import Frame, Layer, layers_of, ring_of, suits
from ..core.problem import Problem, Stratum
from ..core.rings.block_ring import BlockRing, RingSpec
from ..core.rings.fields import description, is_name
from ..core.rings.maps import terms
from ..core.rings.meanings import Meaning, SympySymbol
from ..core.rings.order import Block, Order, check
from ..core.rings.parametric import ParametricPolynomial, monic_of
from ..core.rings.protocols import Exponents, Poly
from ..core.sets import formulas
from ..core.sets.formulas import TRUE, Atom, Formula, Junction, Quantified
from ..core.sets.segment import Segment, make_segment
from ..core.sets.variety import Variety
from .fields import read_field, read_number, write_number

FORMAT, VERSION = "sage_mcgb", 1
#: An object of JSON. The shape of its entries is checked as they are read.
Data = dict[str, Any]
T = TypeVar("T")


def _checksum(data: Data) -> str:
    return hashlib.sha256(
        json.dumps(data, sort_keys=True, separators=(",", ":")).encode()
    ).hexdigest()


def _write_order(order: Order) -> list[Data]:
    return [{"name": b.name, "size": b.size, "weights": list(b.weights)} for b in order]


def _integers(data: Any, low: int, high: int) -> tuple[int, ...]:
    if not all(type(i) is int and low <= i <= high for i in data):
        raise ValueError("an integer is out of range")
    return tuple(data)


def _read_order(data: Any, size: int) -> Order:
    blocks = [
        Block(
            b["name"], _integers([b["size"]], 1, size)[0], _integers(b["weights"], -(2**31), 2**31)
        )
        for b in data
    ]
    if sum(block.size for block in blocks) != size:
        raise ValueError("an order does not fit its names")
    return check(tuple(blocks))


def _read_names(data: Any) -> tuple[str, ...]:
    if not isinstance(data, list) or not all(map(is_name, data)) or len(set(data)) < len(data):
        raise ValueError("a name is not valid")
    return tuple(data)


def describe(spec: RingSpec) -> Data:
    """Describe a block ring. Equal descriptions mean equal rings."""
    labels = {name: str(meaning) for name, meaning in spec.meanings}
    return {
        "field": description(spec.field),
        "variables": list(spec.variables),
        "parameters": list(spec.parameters),
        "order": _write_order(spec.order),
        "parameter_order": _write_order(spec.parameter_order),
    } | ({"labels": labels} if labels else {})


def _read_symbol(data: Any) -> SympySymbol:
    name, assumptions, dummy_index = data
    facts = tuple((key, bool(value)) for key, value in assumptions)
    return SympySymbol(_read_names([name])[0], facts, dummy_index and index(dummy_index))


def write_layer(layer: Layer) -> Data:
    """Write the names and the order of one polynomial ring."""
    return {
        "names": list(layer.names),
        "order": None if layer.order is None else _write_order(layer.order),
    }


def read_layer(data: Data) -> Layer:
    """Undo ``write_layer``."""
    names, order = _read_names(data["names"]), data["order"]
    return Layer(names, None if order is None else _read_order(order, len(names)))


def _read_frame(data: Data) -> Frame:
    variables, parameters = _read_names(data["variables"]), _read_names(data["parameters"])
    _read_names([*variables, *parameters])
    spec = RingSpec(
        read_field(data["field"]),
        variables,
        parameters,
        _read_order(data["order"], len(variables)),
        _read_order(data["parameter_order"], len(parameters)),
        tuple((name, Meaning.read(label)) for name, label in data.get("labels", {}).items()),
        tuple(map(_read_symbol, data.get("symbols", ()))),
    )
    if not all(meaning.text.isprintable() for _, meaning in spec.meanings):
        raise ValueError("a label is not a line of text")
    parent = ring_of(list(map(read_layer, data["layers"])), spec.field)
    if not suits(parent, spec.visible()) and not suits(parent, spec):
        raise ValueError("the layers do not fit the ring")
    return Frame(BlockRing(spec), parent)


class Codec:
    """Writes and reads the parts of a document over one frame."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.ring = frame, frame.ring
        self._padding = (0,) * (self.ring.width - len(self.ring.spec.variables))

    def write_polys(self, polys: Sequence[Poly]) -> list[object]:
        """Write each polynomial as a list of [exponents, coefficient]."""
        skip = len(self._padding)
        return [[[list(e[skip:]), write_number(c)] for e, c in terms(p)] for p in polys]

    def _exponents(self, data: Any, size: int) -> Exponents:
        exponents = self._padding + _integers(data, 0, 2**31)
        if len(exponents) != size:
            raise ValueError("a monomial has the wrong number of exponents")
        return exponents

    def read_polys(self, data: Any) -> list[Poly]:
        """Undo ``write_polys``."""
        work, field = self.ring.work, self.ring.field
        return [
            work({self._exponents(e, work.ngens()): read_number(c, field) for e, c in poly})
            for poly in data
        ]

    def write_members(self, members: Sequence[ParametricPolynomial]) -> list[object]:
        """Write members as monic polynomials."""
        return self.write_polys([self.ring.monic(member.poly) for member in members])

    def read_members(self, data: Any) -> list[ParametricPolynomial]:
        """Undo ``write_members``."""
        return [monic_of(self.ring, poly) for poly in self.read_polys(data)]

    def write_monomials(self, monomials: Sequence[Exponents]) -> list[object]:
        """Write monomials in X."""
        return [list(t[len(self._padding) :]) for t in monomials]

    def read_monomials(self, data: Any) -> tuple[Exponents, ...]:
        """Undo ``write_monomials``."""
        return tuple(self._exponents(t, self.ring.width) for t in data)

    def write_segment(self, segment: Segment | None) -> Data | None:
        """Write a segment; the empty one is null."""
        if segment is None:
            return None
        inequations = [self.write_polys(inequation) for inequation in segment.inequations]
        return {"equations": self.write_polys(segment.hull.basis), "holes": inequations}

    def read_segment(self, data: Data) -> Segment:
        """Read a segment that is not empty."""
        equations, *inequations = map(self.read_polys, [data["equations"], *data["holes"]])
        if any(self.ring.has_variables(p) for polys in (equations, *inequations) for p in polys):
            raise ValueError("a condition holds a variable")
        if (segment := make_segment(Variety.of(self.ring, equations), inequations)) is None:
            raise ValueError("a segment is empty")
        return segment

    def write_need(self, need: Need) -> list[object]:
        """Write a segment and a monomial."""
        return [self.write_segment(need.segment), *self.write_monomials([need.monomial])]

    def read_need(self, data: Any) -> Need:
        """Undo ``write_need``."""
        return Need(self.read_segment(data[0]), *self.read_monomials(data[1:]))

    def write_lower_bound(self, bound: LowerBound) -> Data:
        """Write a bound on the members of a basis, with the demands that force it."""
        demands = [
            {
                "prime": self.write_polys(prime.basis),
                "monomial": self.write_monomials([t])[0],
                "base": self.write_polys(base.basis),
                "number": int(number),
            }
            for prime, t, base, number in bound.demands
        ]
        return {"number": bound.number, "demands": demands}

    def read_lower_bound(self, data: Data) -> LowerBound:
        """Undo ``write_lower_bound``."""
        demands = (
            Demand(
                Variety.of(self.ring, self.read_polys(item["prime"])),
                self.read_monomials([item["monomial"]])[0],
                Variety.of(self.ring, self.read_polys(item["base"])),
                index(item["number"]),
            )
            for item in data["demands"]
        )
        return LowerBound(index(data["number"]), tuple(demands))

    def write_family(self, family: Family) -> Data:
        """Write a family of solutions."""
        data: Data = dict(zip(("chain", "inequations"), map(self.write_polys, family[:2])))
        further = {"pivot": family.pivot, "number": family.number}
        return data | {key: int(value) for key, value in further.items() if value is not None}

    def read_family(self, data: Data) -> Family:
        """Undo ``write_family``."""
        chain, nonzero = (tuple(self.read_polys(data[key])) for key in ("chain", "inequations"))
        pivot = _integers([data["pivot"]], 0, self.ring.width - 1)[0] if "pivot" in data else None
        family = Family(chain, nonzero, pivot, int(data["number"]) if "number" in data else None)
        if not all(map(self.ring.has_variables, family.chain)):
            raise ValueError("an equation holds no variable")
        return family

    def write_case(self, case: Case) -> Data:
        """Write a segment with its families."""
        families = list(map(self.write_family, case.families))
        data = {"segment": self.write_segment(case.segment), "families": families}
        return data | {"distinct_roots": True} if case.needs_distinct_roots else data

    def read_case(self, data: Data) -> Case:
        """Undo ``write_case``."""
        families = tuple(map(self.read_family, data["families"]))
        return Case(self.read_segment(data["segment"]), families, bool(data.get("distinct_roots")))

    def write_formula(self, formula: Formula) -> list[object]:
        """Write a formula as a list that starts with its relation, its connective or its quantifier."""
        if isinstance(formula, Atom):
            relation = next(
                text for text, signs in formulas.RELATIONS.items() if signs == formula.signs
            )
            return [relation, *self.write_polys([formula.poly])]
        if isinstance(formula, Junction):
            return ["and" if formula.is_and else "or", *map(self.write_formula, formula.parts)]
        return [
            "exists" if formula.is_exists else "forall",
            list(formula.names),
            self.write_formula(formula.body),
        ]

    def read_formula(self, data: Any) -> Formula:
        """Undo ``write_formula``."""
        head, *rest = data
        if head in ("and", "or"):
            return formulas.junction(head == "and", map(self.read_formula, rest))
        if head in ("exists", "forall"):
            names = _integers(rest[0], 0, self.ring.width - 1)
            return Quantified(head == "exists", names, self.read_formula(rest[1]))
        return formulas.atom(self.read_polys(rest)[0], formulas.RELATIONS[head])

    def write_picture(self, picture: RealPicture) -> Data:
        """Write real regions."""
        return {
            "cuts": self.write_polys(picture.cells.cuts),
            "curves": self.write_polys(picture.cells.curves),
            "domain": self.write_segment(picture.domain),
            "regions": [
                [
                    list(map(list, c)),
                    "infinite" if n == inf else n,
                    *map(self.write_formula, filter(None, [f])),
                ]
                for c, n, f in picture.regions
            ],
        }

    def read_picture(self, data: Data) -> RealPicture:
        """Undo ``write_picture``."""
        cells = Cells(self.ring, self.read_polys(data["cuts"]), self.read_polys(data["curves"]))
        found = [
            Region(
                tuple(_integers(cell, 0, 2**31) for cell in group),
                inf if n == "infinite" else n and int(n),
                *map(self.read_formula, formula),
            )
            for group, n, *formula in data["regions"]
        ]
        return RealPicture(cells, data["domain"] and self.read_segment(data["domain"]), found)

    def write_origin(self, origin: Origin) -> Data:
        """Write the node from which a basis can be computed again."""
        return {"segment": self.write_segment(origin.segment), "generic": origin.is_generic}

    def read_origin(self, data: Data) -> Origin:
        """Undo ``write_origin``."""
        return Origin(self.read_segment(data["segment"]), bool(data["generic"]))

    def write_branch(self, branch: AnyBranch, members: Sequence[ParametricPolynomial]) -> Data:
        """Write a branch, with its basis as positions in a list of members."""
        data = {
            "segment": self.write_segment(branch.segment),
            "monomials": self.write_monomials(branch.monomials),
            "basis": [members.index(member) for member in branch.members],
        }
        if isinstance(branch, UnliftedBranch):
            data |= {"unlifted": data.pop("basis"), "origin": self.write_origin(branch.origin)}
        return data

    def read_branch(self, data: Data, members: Sequence[ParametricPolynomial]) -> AnyBranch:
        """Undo ``write_branch``."""
        monomials, key = (
            self.read_monomials(data["monomials"]),
            "unlifted" if "origin" in data else "basis",
        )
        basis = tuple(members[i] for i in _integers(data[key], 0, len(members) - 1))
        fits = len(basis) == len(monomials) and all(t in m.rows for t, m in zip(monomials, basis))
        if not fits and (
            key == "basis" or not all(any(t in m.rows for m in basis) for t in monomials)
        ):
            raise ValueError("a basis does not fit its leading monomials")
        segment = self.read_segment(data["segment"])
        if "origin" in data:
            return UnliftedBranch(segment, monomials, self.read_origin(data["origin"]), basis)
        return FaithfulBranch(segment, monomials, basis)

    def write_whole_branch(self, branch: AnyBranch) -> Data:
        """Write a branch together with its members."""
        members = branch.members
        return {"members": self.write_members(members)} | self.write_branch(branch, members)

    def read_whole_branch(self, data: Data) -> AnyBranch:
        """Undo ``write_whole_branch``."""
        return self.read_branch(data, self.read_members(data["members"]))

    def write_problem(self, problem: Problem) -> Data:
        """Write the input of a computation."""
        segments = list(map(self.write_segment, problem.segments))
        where: Data = (
            {"segments": segments} if segments[1:] else {"segment": next(iter(segments), None)}
        )
        if problem.strata is not None:
            where["strata"] = [
                [self.write_segment(segment), self.write_polys(polys)]
                for segment, polys in problem.strata
            ]
        optional = {
            "notes": list(problem.notes),
            "nonzero": self.write_polys(problem.nonzero),
            "formula": problem.formula and self.write_formula(problem.formula),
            "has_inequalities": problem.has_inequalities,
            "real_domain": problem.domain != TRUE and self.write_formula(problem.domain),
            "declared": problem.declared != TRUE and self.write_formula(problem.declared),
        }
        return {
            "generators": self.write_polys(problem.generators),
            **where,
            "denominators": self.write_polys(problem.denominators),
        } | {key: value for key, value in optional.items() if value}

    def read_problem(self, data: Data) -> Problem:
        """Undo ``write_problem``."""
        generators = tuple(self.read_polys(data["generators"]))
        segments = tuple(
            map(self.read_segment, filter(None, data.get("segments") or [data["segment"]]))
        )
        divisors, notes = self.read_polys(data["denominators"]), data.get("notes", [])
        if not all(str.isprintable(note) for note in notes):
            raise ValueError("a note is not a line of text")
        nonzero = tuple(self.read_polys(data.get("nonzero", [])))
        problem = Problem(
            self.frame,
            generators,
            segments,
            tuple(divisors),
            tuple(notes),
            nonzero,
            self.read_formula(data["formula"]) if "formula" in data else None,
            bool(data.get("has_inequalities")),
            self.read_formula(data.get("real_domain", ["and"])),
            self.read_formula(data.get("declared", ["and"])),
        )
        if "strata" in data:
            strata = (
                Stratum(self.read_segment(segment), tuple(self.read_polys(polys)))
                for segment, polys in data["strata"]
            )
            return problem._replace(strata=tuple(strata))
        if "inequalities" in data or "condition" in data:
            return self._with_separate_conditions(problem, data)
        return problem

    def _with_separate_conditions(self, problem: Problem, data: Data) -> Problem:
        """Read what releases up to 1.1.0 wrote in place of the whole formula."""
        inequalities = [
            formulas.atom(self.read_polys([g])[0], formulas.RELATIONS[">" if is_strict else ">="])
            for g, is_strict in data.get("inequalities", [])
        ]
        rest = self.read_formula(data.get("condition", ["and"]))
        return problem._replace(
            formula=formulas.all_of(problem.complex_conditions(), *inequalities, rest),
            has_inequalities=bool(inequalities) or formulas.has_inequalities(rest),
        )


def identity(frame: Frame, members: Sequence[ParametricPolynomial]) -> str:
    """Return a text that is equal for equal lists of members over equal rings."""
    return json.dumps([describe(frame.ring.spec), Codec(frame).write_members(members)])


def content_identity(frame: Frame, content: Data) -> str:
    """Return a text that is equal for equal contents of documents over equal rings."""
    return json.dumps([describe(frame.ring.spec), content])


def dump(kind: str, frame: Frame, content: Data) -> str:
    """Return the text of a document."""
    layers = list(map(write_layer, layers_of(frame.parent)[0]))
    ring = describe(frame.ring.spec) | {"layers": layers}
    if symbols := frame.ring.spec.symbols:
        ring["symbols"] = symbols
    data = {"format": FORMAT, "version": VERSION, "type": kind, "ring": ring} | content
    return json.dumps(data | {"sha256": _checksum(data)}, separators=(",", ":"))


def load(text: object, kinds: Sequence[str], read: Callable[[Codec, Data], T]) -> T:
    """Check a document, and pass its content to ``read``."""
    if not isinstance(text, (str, bytes, bytearray)):
        raise TypeError(f"from_json takes the text of a document, not {type(text).__name__}")
    try:
        data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"the text is damaged, or is not JSON: {error}") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError("this JSON is not a sage_mcgb document")
    version = data.get("version")
    if type(version) is int and version > VERSION:
        raise ValueError(
            f"the document has format version {version}, which is newer than {VERSION}; "
            "upgrade sage_mcgb to read it"
        )
    if data.pop("sha256", None) != _checksum(data) or version != VERSION:
        raise ValueError("the document is damaged: its checksum does not match its content")
    if data.get("type") not in kinds:
        raise ValueError(f"the document holds a {data.get('type')}, not a {kinds[0]}")
    try:
        return read(Codec(_read_frame(data["ring"])), data)
    except (
        LookupError,
        TypeError,
        ValueError,
        ArithmeticError,
        AttributeError,
        RecursionError,
    ) as error:
        raise ValueError(f"the document is damaged: {error!r}") from None
