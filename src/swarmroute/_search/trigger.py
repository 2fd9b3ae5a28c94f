"""The linear trigger of the adaptive perturbation mechanism (APM)."""

from __future__ import annotations

from dataclasses import dataclass

from .parameters import Parameters


@dataclass(frozen=True)
class Trigger:
    """The patience with a stalled swarm falls from `noimp_max` to `noimp_min` over the run."""

    noimp_max: int
    noimp_min: int

    def overridden(self, parameters: Parameters) -> Trigger:
        """This default, with whichever ends the caller has set."""
        most, least = parameters.noimp_max, parameters.noimp_min
        if most is None:
            most = self.noimp_max if least is None else max(self.noimp_max, least)
        return Trigger(most, min(self.noimp_min, most) if least is None else least)

    def fires(self, noimp: int, progress: float) -> bool:
        return noimp > self.noimp_max - (self.noimp_max - self.noimp_min) * progress
