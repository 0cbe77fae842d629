"""The command line: print a minimal comprehensive Gröbner basis and its system."""

from __future__ import annotations

import argparse
import json
import logging
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from . import (
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
    ParametricMatrix,
    UnfinishedComputation,
    __version__,
    count_solutions,
    eliminate_quantifiers,
    envelope,
    examples,
    generic_branch,
    generic_solution,
    local_multiplicity,
    locus,
    milnor_number,
    parametric_factor,
    parametric_gcd,
    parametric_jordan_type,
    parametric_rank,
    parametric_smith_form,
    solve_parametric,
    tjurina_number,
    verify_basis,
)
from .algebra.rank import Ranks
from .algorithms.systems.ksw import DICKSON_CHOICES
from .bases.questions import ALGORITHMS
from .calls.limited import within
from .core.rings.order import PLAIN
from .execution.limits import read_limits
from .reading.files import decode
from .reading.forms import items_of
from .reading.names import ORDER_ALIASES
from .showing import display
from .showing.notation import Latex, Text

_FORMATS = ("text", "latex", "json")
_MATRIX_METHODS = {
    "rank": "rank",
    "echelon": "echelon_form",
    "kernel": "right_kernel_matrix",
    "left-kernel": "left_kernel_matrix",
    "inverse": "inverse",
    "solve": "solve_right",
    "minimal-polynomial": "minimal_polynomial",
    "jordan": "jordan_type",
    "eigenvalues": "eigenvalues",
    "eigenvectors": "eigenvectors_right",
    "exp": "exp",
    "diagonalizable": "where_diagonalizable",
    "similar": "where_similar",
}
#: The options that all answers take, those of a system, and those of a question about one point or a locus.
_ALWAYS = ("parameters", "segment")
_OF_A_MATRIX = (*_ALWAYS, "field")
_OF_EQUATIONS = (*_OF_A_MATRIX, "variables", "ideal")
_OF_A_SYSTEM = (*_OF_EQUATIONS, "order", "parameter_order")
_OF_A_BASIS = (*_OF_A_SYSTEM, "algorithm", "dickson")
_OF_A_POINT = (*_OF_EQUATIONS, "at")
_OF_A_FAMILY = (*_OF_A_MATRIX, "variables", "tracer", "mover")


class _Answer(NamedTuple):
    """What a flag asks for: its help, the function, the options that this takes, and a method to call afterwards.

    With ``--generic``, the function ``generic`` takes its place.
    """

    meaning: str
    function: Callable[..., Any]
    options: tuple[str, ...] = _OF_A_SYSTEM
    method: str = ""
    generic: Callable[..., object] | None = None


def _of_a_matrix(function: Callable[..., object]) -> Callable[..., object]:
    """Let a function take a matrix that the shell has cut at its blanks."""
    return lambda A, **options: function(" ".join(A) if isinstance(A, list) else A, **options)


def _of_a_tracer(function: Callable[..., object]) -> Callable[..., object]:
    """Let the parameters be the tracer, unless that is given."""

    def call(F: object, tracer: str | None = None, **options: str) -> object:
        return function(F, tracer=tracer or options.pop("parameters", None), **options)

    return call


def _about_a_matrix(
    A: str,
    matrix: str,
    timeout: float | None,
    processes: int | None,
    progress: bool | None,
    other: str | None = None,
    real: bool = False,
    **options: Any,
) -> object:
    """Call the method of a matrix that a question names."""
    method, start = _MATRIX_METHODS[matrix], monotonic()
    if (other is None) == (matrix in ("solve", "similar")):
        raise ValueError(
            "--other goes with --matrix solve and --matrix similar, which both need it"
        )
    if real and matrix != "diagonalizable":
        raise ValueError(f"--real does not go with --matrix {matrix}")
    found = ParametricMatrix(A, timeout=timeout, **options)
    left = None if timeout is None else max(timeout - (monotonic() - start), 0)
    arguments = [other] if other is not None else [True] * real
    return getattr(found, method)(*arguments, timeout=left, processes=processes, progress=progress)


def _envelope(F: object, **options: Any) -> object:
    items = items_of(F)
    return envelope(items[:1], items[1:], **options)


def _verdict(G: str, generators: str | None = None, **options: Any) -> object:
    return verify_basis(G, generators, **options)


_generic_count = partial(count_solutions, generic=True)
_real_count = partial(count_solutions, real=True)
_BASIS = _Answer("", MinimalCGB, _OF_A_BASIS, generic=generic_branch)
_ANSWERS = {
    "least": _Answer(
        "the least basis, which depends on the ideal alone", MinimalCGB, _OF_A_BASIS, "least"
    ),
    "smallest": _Answer(
        "a basis with few members, and a proved bound on the fewest",
        MinimalCGB,
        _OF_A_BASIS,
        "smallest",
    ),
    "canonical": _Answer("the basis of canonical()", MinimalCGB, _OF_A_BASIS, "canonical"),
    "simplify": _Answer("the basis with its members reduced", MinimalCGB, _OF_A_BASIS, "simplify"),
    "no-faithful": _Answer(
        "the cases alone, which come far sooner",
        partial(ComprehensiveGroebnerSystem, faithful=False),
        _OF_A_BASIS,
    ),
    "cover": _Answer("the canonical Groebner cover", GroebnerCover),
    "solve": _Answer(
        "the solutions, case by case; the input may hold !=, <, <=, > and >=",
        solve_parametric,
        generic=generic_solution,
    ),
    "count": _Answer(
        "the numbers of distinct solutions, without formulas; also with --real",
        count_solutions,
        generic=_generic_count,
    ),
    "real": _Answer(
        "the numbers of real solutions; with --solve, which formula holds where",
        solve_parametric,
        method="real_cases",
        generic=partial(_real_count, generic=True),
    ),
    "eliminate": _Answer(
        "the real points at which a formula holds, without its quantifiers",
        eliminate_quantifiers,
        _ALWAYS,
    ),
    "verify": _Answer(
        "whether the polynomials are a minimal comprehensive Groebner basis",
        _verdict,
        (*_OF_A_SYSTEM, "generators"),
    ),
    "matrix": _Answer(
        f"a question about a matrix, which is given as [[a, 1], [1, a]]: {', '.join(_MATRIX_METHODS)}",
        _of_a_matrix(_about_a_matrix),
        (*_OF_A_MATRIX, "matrix", "other"),
    ),
    "rank": _Answer(
        "short for --matrix rank",
        _of_a_matrix(parametric_rank),
        _OF_A_MATRIX,
    ),
    "smith": _Answer(
        "the diagonal of the Smith form of a matrix in one variable",
        _of_a_matrix(parametric_smith_form),
        (*_OF_A_MATRIX, "variables"),
    ),
    "jordan": _Answer(
        "short for --matrix jordan",
        _of_a_matrix(parametric_jordan_type),
        _OF_A_MATRIX,
    ),
    "gcd": _Answer("the greatest common divisor of the polynomials", parametric_gcd),
    "factor": _Answer(
        "the factors of one polynomial over the closure", parametric_factor, _OF_EQUATIONS
    ),
    "multiplicity": _Answer(
        "the multiplicity of the ideal at the origin, or where --at says",
        local_multiplicity,
        _OF_A_POINT,
    ),
    "milnor": _Answer("the Milnor number of one polynomial there", milnor_number, _OF_A_POINT),
    "tjurina": _Answer("its Tjurina number", tjurina_number, _OF_A_POINT),
    "locus": _Answer(
        "the components of the locus of the --tracer", _of_a_tracer(locus), (*_OF_A_FAMILY, "ideal")
    ),
    "envelope": _Answer(
        "those of the envelope of the first equation, with the others as its constraints",
        _of_a_tracer(_envelope),
        _OF_A_FAMILY,
    ),
}
_WITH_REAL = {
    "count": _Answer("", _real_count, generic=partial(_real_count, generic=True)),
    "solve": _Answer("", solve_parametric, method="real_families"),
    "matrix": _ANSWERS["matrix"]._replace(
        function=_of_a_matrix(partial(_about_a_matrix, real=True))
    ),
}
_TAKE_A_MINUS = ("--segment", "--file", "--generators", "--at", "--other")
_EXAMPLE = "example: %(prog)s 'u*y+x' 'v*z+x+1' --parameters v,u --variables z,y,x --order lex"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sage-mcgb", description=__doc__, epilog=_EXAMPLE, allow_abbrev=False
    )
    add = parser.add_argument
    add("polynomials", nargs="*", help="polynomials or equations; they are parsed, never evaluated")
    add("--file", help="read polynomials or a script from a file; - is standard input")
    add("--ideal", metavar="NAME", help="the system in a Singular script with several ideals")
    add("--example", choices=examples.names(), metavar="NAME", help="use a built-in system")
    add("--parameters", help="names, largest first, as in a,b")
    add("--variables", help="names, largest first; by default all other names")
    add("--order", help="lex, deglex or degrevlex (the default), or blocks like 'lex(1),deglex(2)'")
    add("--parameter-order", help="the order on the parameters, if it differs")
    add("--field", help="QQ (the default), 'GF(7)', 'GF(9,t)' or 'QQ[t]/(t^2+1)'")
    add("--segment", help="conditions on the parameters, as in 'a = 0, b != 0'")
    add("--generators", help="for --verify, generators of the ideal; by default the polynomials")
    add(
        "--at",
        type=lambda text: text.split(","),
        help="the point of a multiplicity: a value for each variable, as in 1,0",
    )
    add("--other", help="for --matrix solve, the right-hand side; for similar, the other matrix")
    add("--tracer", help="for a locus, the coordinates of its points; --parameters then stay fixed")
    add("--mover", help="for a locus, the variables that drive it; by default the last")
    add("--algorithm", choices=ALGORITHMS, help="lift (the default), or the paper's ksw")
    add("--dickson", choices=DICKSON_CHOICES, help="how ksw breaks ties")
    answer = parser.add_mutually_exclusive_group()
    for flag, (meaning, *_) in _ANSWERS.items():
        if flag == "real":
            add("--real", action="store_true", help=meaning)
        elif flag == "matrix":
            answer.add_argument(
                "--matrix", choices=_MATRIX_METHODS, metavar="QUESTION", help=meaning
            )
        else:
            answer.add_argument(
                f"--{flag}", dest="answer", action="store_const", const=flag, help=meaning
            )
    add(
        "--generic",
        action="store_true",
        help="the generic case alone; also with --solve, --count and --real",
    )
    add("--format", choices=_FORMATS, default="text")
    add("--timeout", type=float, metavar="SECONDS", help="a limit for the whole command")
    add("--processes", type=int, metavar="N", help="work on N branches at once")
    add("--no-progress", action="store_true", help="never show a progress bar")
    add("--verbose", action="store_true", help="log each step of the recursion on standard error")
    add("--version", action="version", version=__version__)
    return parser


def _input(parser: argparse.ArgumentParser, given: argparse.Namespace) -> Any:
    if sum(map(bool, (given.polynomials, given.file, given.example))) != 1:
        parser.error("give polynomials, --file or --example, and only one of them")
    if given.file == "-":
        return decode(sys.stdin.buffer.read(), "standard input")
    if given.file:
        return Path(given.file)
    return examples.ideal(given.example) if given.example else given.polynomials


def _chosen(parser: argparse.ArgumentParser, given: argparse.Namespace) -> _Answer:
    """Return what the flags ask for together, and note its name."""
    given.answer = "matrix" if given.matrix else given.answer
    if given.real and given.answer not in (None, *_WITH_REAL):
        parser.error(f"--real does not go with --{given.answer}")
    given.answer = given.answer or ("real" if given.real else None)
    found = _ANSWERS.get(given.answer, _BASIS)
    found = _WITH_REAL.get(given.answer, found) if given.real else found
    if given.generic:
        if found.generic is None:
            parser.error(f"--generic does not go with --{given.answer}{' --real' * given.real}")
        given.answer = given.answer or "generic"
        return _Answer(found.meaning, found.generic)
    return found


def _result(F: object, chosen: _Answer, given: argparse.Namespace, timeout: float | None) -> object:
    options = {
        name: value for name in chosen.options if (value := getattr(given, name)) is not None
    }
    progress = False if given.no_progress else None
    return chosen.function(
        F, timeout=timeout, processes=given.processes, progress=progress, **options
    )


def _ranks(found: Ranks, form: str) -> str:
    if form == "json":
        return json.dumps({int(rank): json.loads(where.to_json()) for rank, where in found.items()})
    table = found.by_cases()._table
    style = (Latex if form == "latex" else Text)(table.problem.ring)
    text = display.stacked(style, table.lines(style) or [style.words("no parameter values")])
    return f"\\[\n{text}\n\\]" if form == "latex" else text


def _output(result: Any, method: str, form: str) -> str:
    if isinstance(result, Ranks):
        return _ranks(result, form)
    if method:
        result = getattr(result, method)(progress=False)
    if form == "json":
        return result.to_json()
    is_basis = isinstance(result, MinimalCGB)
    shown = result.groebner_system() if is_basis else result  # a system ends with its members
    if form == "latex":
        return f"\\[\n{shown._latex_()}\n\\]"
    return "\n".join([*result._heading(), str(shown)]) if is_basis else str(shown)


def _check_dashes(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    """Refuse a word such as -o that is more likely a short option than a negated equation.

    It is if a value such as lex follows. It also is if it starts a long option, no other word has
    its name, and what follows has no arithmetic in it.
    """
    options = re.findall(r"--[a-z-]+", parser.format_usage())
    values = (*PLAIN, *ORDER_ALIASES, *ALGORITHMS, *DICKSON_CHOICES, *_FORMATS)
    short = re.compile(rf"-([a-z]+?)(?:({'|'.join(values)})|=([^\W\d][\w,.]*))?")
    words = list(takewhile("--".__ne__, words))
    for i, (before, word, after) in enumerate(zip(["", *words], words, [*words[1:], ""])):
        if not (match := short.fullmatch(word)) or word == "-h" or before in _TAKE_A_MINUS:
            continue
        name, value = match[1], match[2] or match[3] or after
        others = " ".join(other for other in (*words[:i], *words[i + 1 :]) if other[:2] != "--")
        meant = [option for option in options if option.startswith(f"--{name}")]
        is_foreign = not re.search(rf"(?<![A-Za-z_]){name}\b", others)
        is_plain = re.fullmatch(r"[\w.,()/ ]+|[\w./-]+\.[a-z]+", value)
        if value in values or (meant and is_foreign and is_plain):
            parser.error(
                f"{word} is no option; write {' or '.join(meant) or 'its long name'}. "
                f"For the equation, write '{name} = 0'"
            )


def _warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)


def _ignored(chosen: _Answer, given: argparse.Namespace, words: Sequence[str]) -> Iterator[str]:
    """Yield a warning for each option that has no effect."""
    flags = [word.partition("=")[0] for word in takewhile("--".__ne__, words)]
    for name, value in vars(given).items():
        flag = f"--{name.replace('_', '-')}"
        users = [f"--{other}" for other, answer in _ANSWERS.items() if name in answer.options]
        if value is not None and users and name not in chosen.options:
            answer = f"with --{given.answer}" if given.answer else f"without {' or '.join(users)}"
            yield f"{flag} has no effect {answer}"
        elif flags.count(flag) > 1 and not isinstance(value, bool):
            yield f"{flag} is given more than once, and only the last counts"


def _reporting_warnings(call: Callable[..., object], *arguments: object, **options: object) -> Any:
    """Make a call, and print its warnings at once, as plain lines."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda text, *_, **__: _warn(_with_flags(str(text)))
        return call(*arguments, **options)


def _with_flags(message: str) -> str:
    """Write the keyword arguments in a message as options."""
    flags = re.sub(
        r"\b(parameters|variables|order|field|segment|ideal|dickson|algorithm|tracer|mover)=",
        r"--\1 ",
        message,
    )
    return re.sub(
        r"(--\w+) (?=[ ,;]|$)", r"\1", flags.replace("--parameters []", "--parameters ''")
    )


def _solve(F: object, chosen: _Answer, given: argparse.Namespace, deadline: float | None) -> int:
    def left() -> float | None:
        return None if deadline is None else max(deadline - monotonic(), 0)

    try:
        result = _reporting_warnings(_result, F, chosen, given, left())
        limits = read_limits(left(), progress=False if given.no_progress else None)
        text = within(None, limits, lambda: _output(result, chosen.method, given.format))
        print(text, flush=True)
    except (UnfinishedComputation, TimeoutError) as error:
        if isinstance(error, UnfinishedComputation) and given.format == "text":
            for table in error._table(brief=False):
                print(table, flush=True)
        print(f"error: {str(error.args[0]).partition(';')[0]}", file=sys.stderr)
        return 3
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 on success, 2 for bad input, and 3 if the computation did not finish."""
    words = sys.argv[1:] if arguments is None else arguments
    parser = _parser()
    _check_dashes(parser, words)
    # A space in front keeps argparse from taking a polynomial such as -x+1 for an option.
    given = parser.parse_intermixed_args([re.sub(r"^(?=-[^-])(?!-h$)", " ", w) for w in words])
    chosen = _chosen(parser, given)
    for text in _ignored(chosen, given, words):
        _warn(text)
    if given.verbose:
        logging.basicConfig(format="%(message)s")
        logging.getLogger("sage_mcgb").setLevel(logging.INFO)
    try:
        deadline = read_limits(given.timeout).deadline
        return _solve(_input(parser, given), chosen, given, deadline)
    except (ValueError, TypeError, NotImplementedError) as error:
        print(f"error: {_with_flags(str(error))}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
