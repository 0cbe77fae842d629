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
from itertools import takewhile
from pathlib import Path
from time import monotonic
from typing import Any

from . import (
    ComprehensiveGroebnerSystem,
    GroebnerCover,
    MinimalCGB,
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
    parametric_gcd,
    parametric_jordan_type,
    parametric_rank,
    parametric_smith_form,
    solve_parametric,
    tjurina_number,
    verify_basis,
)
from ._base.limited import within
from .algorithms.systems.ksw import DICKSON_CHOICES
from .core.rings.order import PLAIN
from .execution.limits import read_limits
from .questions.segments import ALGORITHMS
from .reading.files import decode
from .reading.forms import items_of
from .reading.names import ORDER_ALIASES
from .showing import solutions
from .showing.notation import Latex, Text

_FORMATS = ("text", "latex", "json")
_ANSWERS = {
    "least": "the least basis, which depends on the ideal alone",
    "smallest": "a basis with few members, and a proved bound on the fewest",
    "canonical": "the basis of canonical()",
    "simplify": "the basis with its members reduced",
    "no-faithful": "the cases alone, which come far sooner",
    "cover": "the canonical Groebner cover",
    "solve": "the solutions, case by case; the input may hold !=, <, <=, > and >=",
    "count": "the numbers of distinct solutions, without formulas; also with --real",
    "real": "the numbers of real solutions",
    "eliminate": "the real points at which a formula holds, without its quantifiers",
    "verify": "whether the polynomials are a minimal comprehensive Groebner basis",
    "rank": "the rank of a matrix, which is given as [[a, 1], [1, a]]",
    "smith": "the diagonal of the Smith form of a matrix in one variable",
    "jordan": "the sizes of the Jordan blocks of a matrix",
    "gcd": "the greatest common divisor of the polynomials",
    "multiplicity": "the multiplicity of the ideal at the origin, or where --at says",
    "milnor": "the Milnor number of one polynomial there",
    "tjurina": "its Tjurina number",
    "locus": "the components of the locus of the --tracer",
    "envelope": "those of the envelope of the first equation, with the others as its constraints",
}
_OF_MATRICES = {
    "rank": parametric_rank,
    "smith": parametric_smith_form,
    "jordan": parametric_jordan_type,
}
_AT_A_POINT = {
    "multiplicity": local_multiplicity,
    "milnor": milnor_number,
    "tjurina": tjurina_number,
}
_LOCI = ("locus", "envelope")
_OF_BASES = (None, "least", "smallest", "canonical", "simplify", "no-faithful")


def _all_but(*answers: str | None) -> tuple[str | None, ...]:
    return tuple(answer for answer in (None, "generic", *_ANSWERS) if answer not in answers)


#: For each option that only some answers use, the answers that do not.
_UNUSED_BY = {
    **dict.fromkeys(("algorithm", "dickson"), _all_but(*_OF_BASES)),
    "generators": _all_but("verify"),
    "at": _all_but(*_AT_A_POINT),
    **dict.fromkeys(("tracer", "mover"), _all_but(*_LOCI)),
    "variables": ("rank", "jordan", "eliminate"),
    **dict.fromkeys(
        ("order", "parameter_order"), (*_OF_MATRICES, *_AT_A_POINT, *_LOCI, "eliminate")
    ),
    "ideal": (*_OF_MATRICES, "envelope", "eliminate"),
    "field": ("eliminate",),
}
_TAKE_A_MINUS = ("--segment", "--file", "--generators", "--at")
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
    add("--at", help="the point of a multiplicity: a value for each variable, as in 1,0")
    add("--tracer", help="for a locus, the coordinates of its points; --parameters then stay fixed")
    add("--mover", help="for a locus, the variables that drive it; by default the last")
    add("--algorithm", choices=ALGORITHMS, help="lift (the default), or the paper's ksw")
    add("--dickson", choices=DICKSON_CHOICES, help="how ksw breaks ties")
    answer = parser.add_mutually_exclusive_group()
    for flag, meaning in _ANSWERS.items():
        if flag == "count":
            add("--count", action="store_true", help=meaning)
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


def _result(F: Any, given: argparse.Namespace, timeout: float | None) -> Any:
    names = ("variables", "order", "parameter_order", "field", "segment", "ideal")
    options = {name: getattr(given, name) for name in names}
    limits = {"timeout": timeout, "processes": given.processes}
    limits["progress"] = False if given.no_progress else None
    options |= limits
    if given.answer == "eliminate":
        return eliminate_quantifiers(F, given.parameters, segment=given.segment, **limits)
    plain = {"segment": given.segment, "field": given.field, **limits}
    if given.answer in _OF_MATRICES:
        text = " ".join(F) if isinstance(F, list) else F
        plain |= {"variables": given.variables} if given.answer == "smith" else {}
        return _OF_MATRICES[given.answer](text, given.parameters, **plain)
    plain["variables"] = given.variables
    if given.answer in _AT_A_POINT:
        at = given.at and given.at.split(",")
        return _AT_A_POINT[given.answer](F, given.parameters, at=at, ideal=given.ideal, **plain)
    if given.answer in _LOCI:
        plain |= {"tracer": given.tracer or given.parameters, "mover": given.mover}
        plain["parameters"] = given.parameters if given.tracer else None
        if given.answer == "locus":
            return locus(F, ideal=given.ideal, **plain)
        items = items_of(F)
        return envelope(items[:1], items[1:], **plain)
    if given.answer == "gcd":
        return parametric_gcd(F, given.parameters, **options)
    if given.count or (given.answer == "real" and given.generic):
        flags = {"real": given.answer == "real", "generic": given.generic}
        return count_solutions(F, given.parameters, **flags, **options)
    if given.answer == "solve" and given.generic:
        return generic_solution(F, given.parameters, **options)
    if given.answer in ("solve", "real"):
        return solve_parametric(F, given.parameters, **options)
    if given.answer == "generic":
        return generic_branch(F, given.parameters, **options)
    if given.answer == "cover":
        return GroebnerCover(F, given.parameters, **options)
    if given.answer == "verify":
        return verify_basis(F, given.generators, given.parameters, **options)
    options |= {
        "algorithm": given.algorithm or "lift",
        "dickson": given.dickson or "faithful",
    }
    if given.answer == "no-faithful":
        return ComprehensiveGroebnerSystem(F, given.parameters, faithful=False, **options)
    return MinimalCGB(F, given.parameters, **options)


def _ranks(found: dict[Any, Any], form: str) -> str:
    if form == "json":
        return json.dumps({int(rank): json.loads(where.to_json()) for rank, where in found.items()})
    text = "no parameter values" if form == "text" else r"\text{no parameter values}"
    for where in list(found.values())[:1]:
        style = (Latex if form == "latex" else Text)(where._frame.ring)
        text = solutions.ranks(style, {rank: own._segments for rank, own in found.items()})
    return f"\\[\n{text}\n\\]" if form == "latex" else text


def _output(result: Any, answer: str | None, form: str) -> str:
    if answer == "rank":
        return _ranks(result, form)
    if answer and isinstance(result, MinimalCGB):
        result = getattr(result, answer)(progress=False)
    if answer == "real" and hasattr(result, "real_cases"):
        result = result.real_cases(progress=False)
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


def _ignored(given: argparse.Namespace, words: Sequence[str]) -> Iterator[str]:
    """Yield a warning for each option that has no effect."""
    flags = [word.partition("=")[0] for word in takewhile("--".__ne__, words)]
    for name, value in vars(given).items():
        flag = f"--{name.replace('_', '-')}"
        if value is not None and given.answer in _UNUSED_BY.get(name, ()):
            users = (f"--{other}" for other in _ANSWERS if other not in _UNUSED_BY[name])
            answer = f"with --{given.answer}" if given.answer else f"without {' or '.join(users)}"
            yield f"{flag} has no effect {answer}"
        elif flags.count(flag) > 1 and not isinstance(value, bool):
            yield f"{flag} is given more than once, and only the last counts"


def _reporting_warnings(call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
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


def _solve(F: Any, given: argparse.Namespace, deadline: float | None) -> int:
    def left() -> float | None:
        return None if deadline is None else max(deadline - monotonic(), 0)

    try:
        result = _reporting_warnings(_result, F, given, left())
        limits = read_limits(left(), progress=False if given.no_progress else None)
        text = within(None, limits, lambda: _output(result, given.answer, given.format))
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
    if given.generic and given.answer not in (None, "solve", "count", "real"):
        parser.error(f"--generic does not go with --{given.answer}")
    if given.count and given.answer not in (None, "real"):
        parser.error(f"--count does not go with --{given.answer}")
    given.answer = given.answer or ("count" if given.count else None)
    given.answer = given.answer or ("generic" if given.generic else None)
    for text in _ignored(given, words):
        _warn(text)
    if given.verbose:
        logging.basicConfig(format="%(message)s")
        logging.getLogger("sage_mcgb").setLevel(logging.INFO)
    try:
        deadline = read_limits(given.timeout).deadline
        return _solve(_input(parser, given), given, deadline)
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
