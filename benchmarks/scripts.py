"""Read generated Singular scripts, and compare with what the real Singular makes of them."""

from __future__ import annotations

import random
import subprocess
from collections import Counter
from collections.abc import Iterator
from shutil import which
from typing import Any

from sage_mcgb import MinimalCGB

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

_RINGS = [
    (0, "a,b", "x,y"),
    (0, "a,b", "x,y"),
    (7, "a,b", "x,y"),
    (0, "a", "x1,x2"),
    (0, "a,ab", "x,x2"),
    (0, "a,b", "x(1),y"),
]
_OWN_NAMES = ["f", "g", "n", "ab", "xy", "f(1)", "a", "G"]
_NUMBERS = ["0", "1", "2", "2", "3", "4", "7", "1/2", "4/2", "65536", "3000000000"]
_ODD_WORDS = ["2x", "ax2", "xy", "ab", "xa", "2x2", "x2", "1/2a", "3a2y", "0.5", "x1", "F[1]"]
_TYPES = ["poly", "poly", "poly", "def", "int", "number", "bigint", "ideal"]


class _Writer:
    def __init__(self, rng: random.Random) -> None:
        self.rng, self.ring = rng, rng.choice(_RINGS)
        self.own: list[str] = []

    def name(self) -> str:
        return self.rng.choice(self.own or _OWN_NAMES)

    def word(self) -> str:
        names = ",".join(self.ring[1:]).split(",")
        pools = [names, names, names, _NUMBERS, _NUMBERS, self.own or names, self.own or names]
        return self.rng.choice(self.rng.choice([*pools, _ODD_WORDS]))

    def expression(self, depth: int = 2) -> str:
        rng = self.rng
        if not depth or rng.random() < 0.3:
            return self.word()
        left, right = self.expression(depth - 1), self.expression(depth - 1)
        power = rng.choice(["2", "2", "3", "0", "-1", "(1+1)", "2^2", "(4/2)"])
        forms = [f"{left}+{right}", f"{left}-{right}", f"{left}*{right}", f"({left})*({right})"] * 3
        forms += [f"{left}/{right}", f"({left})/{self.word()}", f"{left} / {right}", f"-{left}"]
        forms += [f"({left})^{power}", f"{self.word()}^{power}", f"({left})({right})"]
        return rng.choice(forms)

    def statement(self) -> str:
        rng, value, old, other = self.rng, self.expression(), self.name(), self.name()
        if not self.own or rng.random() < 0.5:
            kind, name = rng.choice(_TYPES), rng.choice(_OWN_NAMES)
            if kind in ("int", "bigint") and rng.random() < 0.7:
                value = rng.choice(_NUMBERS)
            self.own.append(name)
            return rng.choice([f"{kind} {name}={value};"] * 5 + [f"{kind} {name};"])
        return rng.choice(
            [f"{old}={value};", f"{old}={old}+{value};"] * 3
            + [f"{old},{other}={other},{value};", f"({old},{other})=({value},1);", f"kill {old};"]
            + [f"if(1){{{old}={value};}}", f"if(0){{{old}={value};}}", f"{old}++;", f"{value};"]
            + [f"for(int i=1;i<3;i++){{{old}={old}+1;}}", f"if(defined({old})){{kill {old};}}"]
            + [f"proc p{{{old}={value};}} p();", f"{old}[1]={value};", f"{old}={value},1;"]
        )

    def script(self) -> str:
        rng, (characteristic, parameters, variables) = self.rng, self.ring
        lines = [f"ring r=({characteristic},{parameters}),({variables}),lp;", "short=0;"]
        lines += [self.statement() for _ in range(rng.choice([0, 0, 1, 1, 2, 3]))]
        listed = ",".join(self.expression() for _ in range(rng.randint(1, 2)))
        forms = [f"ideal F={listed};"] * 5 + [f"ideal F=ideal({listed});", f"ideal F;F={listed};"]
        lines.append(rng.choice(forms))
        changes = [f"F[{rng.randint(1, 3)}]={self.word()};", f"F[size(F[1])+1]={self.word()};"]
        lines.append(rng.choice([""] * 8 + [*changes, "F=F,1;", self.statement()]))
        return "\n".join(lines)


def _singular() -> str:
    try:
        from sage.features.singular import Singular

        return str(Singular().absolute_filename())
    except (ImportError, AttributeError):
        return which("Singular") or "Singular"


def _answers(scripts: list[str]) -> list[str]:
    """Return F for each script as Singular prints it, or "" where there is no such ideal."""
    forget = "".join(f"if(defined({name})){{kill {name};}}\n" for name in [*"rfgnaGip", "ab", "xy"])
    forget += "if(defined(f(1))){kill f(1);}\n"
    report = 'if(typeof(F)=="ideal"){"F:"+string(F);}\n'
    lines = (f'{script};\n;\n{report}{forget}"@@";\n'.replace(";", ";\n") for script in scripts)
    command = [_singular(), "-q", "-t", "--no-rc", "--no-shell"]
    run = subprocess.run(command, input="".join(lines), capture_output=True, text=True, timeout=300)
    outputs = run.stdout.split("@@\n")[:-1]
    assert len(outputs) == len(scripts)
    return [next((s[2:] for s in text.splitlines() if s[:2] == "F:"), "") for text in outputs]


def _agree(ours: list[Any], theirs: str, ring: tuple[int, str, str], is_cleared: bool) -> bool:
    names = ",".join(ring[1:]).replace("(1)", "_1")
    field = PolynomialRing(GF(ring[0]) if ring[0] else QQ, names).fraction_field()
    expected = [f for text in theirs.replace("(1)", "_1").split(",") if (f := field(text))]
    ratios = [field(str(g)) / f.numerator() for f, g in zip(expected, ours)]
    if len(expected) != len(ours):
        return False
    if is_cleared:
        return all(r.numerator().is_constant() and r.denominator().is_constant() for r in ratios)
    return expected == [field(str(g)) for g in ours]


def outcomes(count: int, seed: int = 0) -> Iterator[tuple[str, str]]:
    """Yield each script with "agree", "refused", "both refuse" or "differ"."""
    rng = random.Random(seed)
    for start in range(0, count, 500):
        writers = [_Writer(rng) for _ in range(min(500, count - start))]
        scripts = [writer.script() for writer in writers]
        for writer, script, theirs in zip(writers, scripts, _answers(scripts)):
            try:
                ours = MinimalCGB(script, ideal="F", segment="1 = 0")
            except ValueError:
                yield script, "refused" if theirs not in ("", "0") else "both refuse"
                continue
            is_cleared = "denominators" in str(ours)
            agrees = theirs and _agree(ours.generators(), theirs, writer.ring, is_cleared)
            yield script, "agree" if agrees else "differ"


def compare(limit: float) -> None:
    """Report on 20,000 scripts."""
    found = list(outcomes(20_000, seed=1))
    for script in [script for script, outcome in found if outcome == "differ"][:20]:
        print(" ".join(script.split()))
    print(dict(Counter(outcome for _, outcome in found)))
