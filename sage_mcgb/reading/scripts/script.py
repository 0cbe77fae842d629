"""Find the system in a Singular script. The script is never run."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..tokens import Source
from .ring import ScriptRing
from .script_values import NEVER_RUN, ScriptExpression, Unknown
from .statements import Statement, statements
from .trace import SYSTEM_COMMANDS, Call, Ideal, Trace

_MOST_SKIPPED_SHOWN = 6
_CONDITIONS = ("null", "nonnull")


class Script(NamedTuple):
    """The system of a script: V(null) ∖ V(nonnull) is its segment. ``note`` may be empty."""

    ring: ScriptRing
    generators: Sequence[ScriptExpression]
    null: Sequence[ScriptExpression]
    nonnull: Sequence[ScriptExpression] | None
    note: str


def _written(ideal: Ideal, source: Source) -> Sequence[ScriptExpression]:
    for part in (ideal.ring, ideal.generators):
        if isinstance(part, ValueError):
            raise part
        if isinstance(part, Unknown):
            raise source.error(part.start, f"{part.cause}, and {NEVER_RUN}")
    assert not isinstance(ideal.generators, Unknown)
    return ideal.generators


def _chosen(trace: Trace, name: str | None) -> Ideal:
    """Return the ideal of that name; or the one passed to a command; or the only nonzero one."""
    declared, label = list(trace.ideals.values()), trace.source.label
    systems = [c.arguments[:1] for c in trace.calls if c.command.text in SYSTEM_COMMANDS]
    passed = [a for arguments in systems for a in arguments if isinstance(a, Ideal)]
    written = [ideal for ideal in declared if not ideal.is_derived]
    nonzero = [ideal for ideal in written if not ideal.is_zero()]
    others = [ideal for ideal in nonzero if any(ideal in call.arguments for call in trace.calls)]
    groups = [passed, others, nonzero, written[:1], declared[:1]]
    if name is not None:
        groups = [[ideal for ideal in group if ideal.name == name] for group in (passed, declared)]
    found = list(dict.fromkeys(next(filter(None, groups), [])))
    names = list(dict.fromkeys(ideal.name for ideal in found or declared if ideal.name))
    if len(found) == 1:
        return found[0]
    if not found and name is not None:
        listed = ", ".join(names) or "none"
        raise ValueError(f"{label} declares no ideal {str(name)[:40]!r}; its ideals are: {listed}")
    if not found:
        for error in trace.unreadable_rings():
            raise error
        raise ValueError(f"{label} writes out no ideal; add one, as in `ideal F = ax+b, y;`")
    if len(names) < 2:
        raise ValueError(
            f"{label} has {len(found)} systems that no name tells apart; keep one of them"
        )
    raise ValueError(
        f"{label} has a second ideal that may be the system; say which of {', '.join(names)} is "
        f"meant, as in ideal={names[0]!r}"
    )


def _conditions(call: Call, source: Source) -> dict[str, Sequence[ScriptExpression]]:
    """Return the ideals that a call gives as "null" and "nonnull"."""
    options = call.arguments[2 if call.command.text == "WLemma" else 1 :]
    found = {}
    for key, value in zip(options[::2], [*options[1::2], None]):
        if not isinstance(key, str) or (key in _CONDITIONS and not isinstance(value, Ideal)):
            problem = 'cannot read the options of this call; write them out, as in "null", ideal(a)'
            raise source.error(call.command.start, problem)
        if key in _CONDITIONS and isinstance(value, Ideal):
            found[key] = _written(value, source)
    return found


def _skipped(trace: Trace, script: Sequence[Statement], names: set[str], used: set[int]) -> str:
    """Say which statements mention one of the names, and hold none of the places in use."""
    found = []
    for statement in script:
        tokens = list(statement.everything())
        if len(tokens) < 2 or tokens[0].text == "ring" or any(t.start in used for t in tokens):
            continue
        if any(t.text in names or _is_monomial(t.text, names) for t in tokens):
            found.append((tokens[0].start, tokens[-1].start + len(tokens[-1].text)))
    shown = []
    for start, end in found[:_MOST_SKIPPED_SHOWN]:
        text = "".join(c for c in " ".join(trace.source.text[start:end].split()) if c.isprintable())
        cut = text if len(text) <= 40 else text[:37] + "..."
        shown.append(f"line {trace.source.line(start)}: {cut}")
    if len(found) > len(shown):
        shown.append(f"and {len(found) - len(shown)} more")
    return f"skipped, though they mention the ring's names: {'; '.join(shown)}" if found else ""


def _is_monomial(word: str, names: set[str]) -> bool:
    letters = {c for c in word if not c.isdigit() and c != "/"}
    return bool(letters) and letters <= names


def read_script(source: Source, name: str | None = None) -> Script:
    """Return the system of a script. ``name`` is that of its ideal, if the user gave one."""
    script = statements(source)
    trace = Trace(source, script)
    ideal = _chosen(trace, name)
    generators = _written(ideal, source)
    if not isinstance(ideal.ring, ScriptRing):
        raise ValueError(f"{source.label} declares its ideal before any ring; move the ring up")
    calls = [
        call
        for call in trace.calls
        if call.command.text in SYSTEM_COMMANDS and call.arguments[:1] == [ideal]
    ]
    options = [_conditions(call, source) for call in calls] or [{}]
    spelled = [{k: [[t.text for t in f.tokens] for f in v] for k, v in o.items()} for o in options]
    for call, other in zip(calls, spelled):
        if other != spelled[0]:
            problem = "this call has other conditions than an earlier one; keep one of the calls"
            raise source.error(call.command.start, problem)
    null, nonnull = options[0].get("null", []), options[0].get("nonnull")
    formulas = [*generators, *null, *(nonnull or ())]
    used = {part.tokens[0].start for formula in formulas for part in formula.needs()}
    used |= {call.command.start for call in calls}
    names = {*ideal.ring.names(), ideal.name}
    return Script(ideal.ring, generators, null, nonnull, _skipped(trace, script, names, used))
