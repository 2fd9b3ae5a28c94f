"""The inner objects of a search, for tests of its parts."""

import swarmroute as sr
from swarmroute._search.budget import Budget
from swarmroute._search.context import Context


def context_of(problem, seconds=None, iterations=None, threads=1):
    return Context(problem, sr.Parameters(), Budget(seconds, iterations), 0, threads)
