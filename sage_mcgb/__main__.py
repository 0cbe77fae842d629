"""The command line: print a minimal comprehensive Gröbner basis and its system."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import MinimalCGB, UnfinishedComputation, __version__, examples
from .algorithms.ksw import DICKSON_CHOICES
from .algorithms.search import ALGORITHMS
from .io.files import decode

_EXAMPLE = "example: %(prog)s 'u*y+x' 'v*z+x+1' --parameters v,u --variables z,y,x --order lex"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m sage_mcgb", description=__doc__, epilog=_EXAMPLE, allow_abbrev=False
    )
    add = parser.add_argument
    add("polynomials", nargs="*", help="polynomials or equations; they are parsed, never evaluated")
    add("--file", help="read polynomials or a Singular script from a file; - is standard input")
    add("--example", choices=examples.names(), metavar="NAME", help="use a built-in system")
    add("--parameters", help="names, largest first, as in a,b")
    add("--variables", help="names, largest first; by default all other names")
    add("--order", help="lex, deglex or degrevlex (the default), or blocks like 'lex(1),deglex(2)'")
    add("--parameter-order", help="the order on the parameters, if it differs")
    add("--field", help="QQ (the default), 'GF(7)', 'GF(9,t)' or 'QQ[t]/(t^2+1)'")
    add("--segment", help="conditions on the parameters, as in 'a = 0, b != 0'")
    add("--algorithm", choices=ALGORITHMS, default="lift")
    add("--dickson", choices=DICKSON_CHOICES, default="faithful", help="how ksw breaks ties")
    add("--format", choices=("text", "latex", "json"), default="text")
    add("--timeout", type=float, metavar="SECONDS", help="a limit for computing the basis")
    add("--processes", type=int, metavar="N", help="work on N branches at once")
    add("--no-progress", action="store_true", help="never show a progress bar")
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


def _output(basis: MinimalCGB, form: str) -> str:
    if form == "json":
        return basis.to_json()
    results = basis, basis.groebner_system()
    if form == "latex":
        return "\n".join(f"\\[\n{result._latex_()}\n\\]" for result in results)
    return "\n\n".join(map(str, results))


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 on success, 2 for bad input, and 3 if the computation did not finish."""
    words = sys.argv[1:] if arguments is None else arguments
    parser = _parser()
    # A space in front keeps argparse from taking a polynomial such as -x+1 for an option.
    given = parser.parse_intermixed_args([re.sub(r"^(?=-[^-])(?!-h$)", " ", w) for w in words])
    options = ("variables", "order", "parameter_order", "field", "segment", "algorithm", "dickson")
    try:
        basis = MinimalCGB(
            _input(parser, given),
            given.parameters,
            timeout=given.timeout,
            processes=given.processes,
            progress=False if given.no_progress else None,
            **{name: getattr(given, name) for name in options},
        )
        print(_output(basis, given.format), flush=True)
    except UnfinishedComputation as error:
        print(f"error: {str(error).partition('; call resume')[0]}", file=sys.stderr)
        return 3
    except (ValueError, TypeError, NotImplementedError) as error:
        flags = re.sub(r"\b(parameters|variables|order|field|segment)=(?=\S)", r"--\1 ", str(error))
        print(
            f"error: {flags.replace('--parameters []', '--parameters ' + repr(''))}",
            file=sys.stderr,
        )
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
