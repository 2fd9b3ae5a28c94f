"""The public names with their arguments, as the scripts that store a release record them."""

import inspect

import swarmroute
import swarmroute.kernels
import swarmroute.plot


def arguments(function):
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[one.name, one.kind.name, repr(one.default)] for one in listed]


def signatures():
    names = {}
    for module in (swarmroute, swarmroute.kernels, swarmroute.plot):
        for name in module.__all__:
            item = getattr(module, name)
            names[f"{module.__name__}:{name}"] = arguments(item)
            for member in vars(item) if inspect.isclass(item) else ():
                if not member.startswith("_"):
                    names[f"{module.__name__}:{name}.{member}"] = arguments(getattr(item, member))
    return names
