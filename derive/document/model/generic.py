"""Generic numbers and functions, which depend on their name alone so that every run agrees."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b

from flint import acb

from derive.document.model.values import Number, Value, Vector, parts_of
from derive.terms.operators import Op
from derive.terms.term import Term

# Small, large, then mixed: a root or a logarithm that is not real at one seed may be at another.
_RANGES = ((0.2, 0.9), (1.3, 3.9), (0.1, 2.3))
SEEDS = range(len(_RANGES))


@lru_cache(maxsize=4096)
def _share(name: str) -> float:
    return int.from_bytes(blake2b(name.encode(errors="replace"), digest_size=4).digest()) / 2**32


@lru_cache(maxsize=4096)
def generic(unknown: Term, seed: int) -> Value:
    low, high = _RANGES[seed]
    parts = [acb(low + (high - low) * _share(f"{unknown!r}{seed}{axis}")) for axis in "xyz"]
    return Vector(parts) if unknown.has(Op.VEC) else parts[0]


def generic_integer(symbol: Term, seed: int) -> Number:
    return acb(3 + seed + int(5 * _share(symbol.data)))


def generic_function(function: Term, seed: int, arguments: Sequence[Value]) -> Value:
    """Smooth and of one sign, with no relation between its derivatives."""
    numbers = [part for argument in arguments for part in parts_of(argument)]

    def wave(name: str) -> Number:
        phase, *rates = _coefficients(name, len(numbers))
        for number, rate in zip(numbers, rates, strict=True):
            phase += number * rate
        return 1 + phase.sin() / 3 + (phase / 2 + numbers[-1]).cos() / 5

    scale = generic(function, seed)
    if function.op is Op.VEC:
        return Vector(
            part * wave(f"{function.data}{axis}") for axis, part in enumerate(scale.parts)
        )
    return scale * wave(function.data)


@lru_cache(maxsize=1024)
def _coefficients(name: str, count: int) -> list[Number]:
    return [acb(6 * _share(name)), *(acb(0.5 + _share(f"{name}{place}")) for place in range(count))]
