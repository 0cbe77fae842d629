"""The command line: print a minimal comprehensive Gröbner basis and its system."""

from __future__ import annotations

import argparse
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

from . import AmbiguousInputWarning, MinimalCGB, UnfinishedComputation, __version__, examples
from ._base.computation import ALGORITHMS
from .algorithms.ksw import DICKSON_CHOICES
from .core.order import PLAIN
from .reading.files import decode
from .reading.names import ORDER_ALIASES

_FORMATS = ("text", "latex", "json")
_TAKE_A_MINUS = ("--segment", "--file")
_EXAMPLE = "example: %(prog)s 'u*y+x' 'v*z+x+1' --parameters v,u --variables z,y,x --order lex"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m sage_mcgb", description=__doc__, epilog=_EXAMPLE, allow_abbrev=False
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
    add("--algorithm", choices=ALGORITHMS, default="lift")
    add("--dickson", choices=DICKSON_CHOICES, default="faithful", help="how ksw breaks ties")
    add("--format", choices=_FORMATS, default="text")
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
    system = basis.groebner_system()  # it ends with the members of the basis
    return f"\\[\n{system._latex_()}\n\\]" if form == "latex" else f"{basis._title()}\n{system}"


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


def _reporting_warnings(call: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Make a call, and print its warnings at once, as plain lines."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", AmbiguousInputWarning)
        warnings.showwarning = lambda text, *_, **__: print(f"warning: {text}", file=sys.stderr)
        return call(*arguments, **options)


def _with_flags(message: str) -> str:
    """Write the keyword arguments in a message as options."""
    flags = re.sub(r"\b(parameters|variables|order|field|segment|ideal)=", r"--\1 ", message)
    return re.sub(
        r"(--\w+) (?=[ ,;]|$)", r"\1", flags.replace("--parameters []", "--parameters ''")
    )


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 on success, 2 for bad input, and 3 if the computation did not finish."""
    words = sys.argv[1:] if arguments is None else arguments
    parser = _parser()
    _check_dashes(parser, words)
    # A space in front keeps argparse from taking a polynomial such as -x+1 for an option.
    given = parser.parse_intermixed_args([re.sub(r"^(?=-[^-])(?!-h$)", " ", w) for w in words])
    options = ("variables", "order", "parameter_order", "field", "segment", "algorithm", "dickson")
    try:
        basis = _reporting_warnings(
            MinimalCGB,
            _input(parser, given),
            given.parameters,
            ideal=given.ideal,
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
        print(f"error: {_with_flags(str(error))}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
