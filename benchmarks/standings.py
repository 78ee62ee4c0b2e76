"""The outcome of a race over several seeds."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_low


@dataclass(frozen=True)
class Heat:
    """One race on the inputs of one seed."""

    seconds: float
    peer: str
    """The fastest with the right answer."""
    peer_seconds: float
    is_right: bool

    @property
    def ratio(self) -> float:
        return self.peer_seconds / self.seconds if self.is_right else 0.0


@dataclass(frozen=True)
class Standing:
    name: str
    bar: float
    heats: Sequence[Heat]

    @property
    def typical(self) -> Heat:
        """The heat with the median ratio."""
        middle = median_low(heat.ratio for heat in self.heats)
        return next(heat for heat in self.heats if heat.ratio == middle)

    @property
    def lowest(self) -> float:
        return min(heat.ratio for heat in self.heats)

    @property
    def highest(self) -> float:
        return max(heat.ratio for heat in self.heats)

    @property
    def holds(self) -> bool:
        return self.lowest >= self.bar


def as_ratio(ratio: float) -> str:
    return f"{ratio:.0f}x" if ratio >= 20 else f"{ratio:.1f}x"
