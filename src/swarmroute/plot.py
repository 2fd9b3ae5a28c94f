"""Pictures of plans and searches. Needs matplotlib, from the extra `plot`.

Each function draws on `ax`, or else on a new figure, and returns the axes: save them with
`ax.figure.savefig(path)`. Pyplot is not used; to show a window, pass axes that came from it.
`route` indexes `plan.routes` from 0, while the pictures show the routes' numbers.
"""

from ._report.plots import load_profile, route_map, timeline
from ._report.search_plots import convergence, gbest

__all__ = ["convergence", "gbest", "load_profile", "route_map", "timeline"]
