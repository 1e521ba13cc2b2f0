"""The filters' properties as keywords. They follow from the library's settings and the XML."""

from __future__ import annotations

import difflib
import functools
import inspect
import keyword
import os
import re
import sys
import textwrap
import warnings
from collections.abc import Mapping
from typing import Any, Callable, TypeVar
from xml.etree import ElementTree

import numpy as np

from ._blocks import Block, InputError
from ._host import progress_bar
from ._job import Job, Result, settings_of
from ._library import HOME, PACKAGE

Function = TypeVar("Function", bound=Callable[..., Any])


class KeywordError(InputError, TypeError):
    """A keyword that the function does not have."""


def _keyword_of(name: str) -> str:
    own = re.sub("(?<=[a-z])(?=[A-Z])", "_", name).lower()
    return own + "_" * keyword.iskeyword(own)


@functools.lru_cache(maxsize=None)
def properties_of(name: str) -> dict[str, tuple[str, str]]:
    """For each keyword of a filter, its property and that one's text."""
    return {_keyword_of(one.attrib["name"]): (one.attrib["name"], one.findtext("Documentation", ""))
            for one in ElementTree.parse(HOME / f"xml/{name}.xml").iterfind("ProxyGroup/*/*")
            if one.tag.endswith("Property") and one.attrib["name"] != "Input"}


def property_of(given: str, name: str) -> str:
    known = properties_of(name)
    for own in (given, f"{given}_"):
        if own in known:
            return known[own][0]
    others = {"seed": "random_seed", "random_state": "random_seed", "weights": "weight_array",
              "n": "number_of_seeds", "n_seeds": "number_of_seeds", "tol": "tolerance"}
    near = difflib.get_close_matches(others.get(given, _keyword_of(given)), known, 1, 0.5)
    raise KeywordError(f'{_keyword_of(name)} has no keyword "{given}". ' + (
        f'Did you mean "{near[0]}"?' if near else "Its help lists them."))


def _default_of(setting: Mapping[str, Any] | None) -> Any:
    if setting is None or "texts" in setting:
        return None
    if "text" in setting:
        return setting["text"]
    values = setting.get("numbers") or list(map(int, setting["integers"]))
    if "choices" in setting:
        return setting["choices"][values[0]]
    return values[0] if len(values) == 1 else tuple(values)


def with_keywords_of(name: str) -> Callable[[Function], Function]:
    """Shows a filter's keywords in a function's signature and its help."""

    def decorate(function: Function) -> Function:
        signature, settings = inspect.signature(function), settings_of(name)
        parameters = [next(iter(signature.parameters.values()))]
        lines = [inspect.getdoc(function) or "", "", "Other Parameters", "-" * 16]
        for own, (title, text) in properties_of(name).items():
            parameters.append(inspect.Parameter(own, inspect.Parameter.KEYWORD_ONLY,
                                                default=_default_of(settings.get(title))))
            choices = settings.get(title, {}).get("choices")
            lines += [own + (f" : one of {choices}" if choices else ""),
                      textwrap.indent(textwrap.dedent(text).strip(), "    ")]
        setattr(function, "__signature__", signature.replace(parameters=parameters))
        function.__doc__ = "\n".join(lines)
        return function

    return decorate


def values_of(given: Any, title: str, setting: Mapping[str, Any]) -> list[Any]:
    """As the library takes them: all numbers, or all text."""
    if given is None:
        given = "None" if "None" in setting.get("choices", ()) else _default_of(setting)
    values: list[Any] = [] if given is None else np.ravel(np.array(given, object)).tolist()
    size = len(setting.get("numbers", ())) + len(setting.get("integers", ()))
    if len(values) <= 100 and all(isinstance(one, str) for one in values):
        # ParaView's form of an array's name begins with its association.
        is_pair = "text" in setting and len(values) == 2
        return [values[0].title(), values[1]] if is_pair else values
    if size == 0 or not all(isinstance(one, (int, float, np.number, np.bool_)) for one in values):
        raise InputError(f"{_keyword_of(title)} takes " + (
            "numbers." if size else "a name. To give values, make them an array of the input, as "
            "in powercells.points(positions, size=values), and name that."))
    if title == "Periodic" and len(values) == 1:
        return values * size
    # In 2D, z may be left out.
    missing = size // 3 if 3 * len(values) == 2 * size else 0
    return values + [int(title in ("Dimensions", "AspectRatio"))] * missing


def run(name: str, inputs: Mapping[str, list[Block]], settings: Mapping[str, Any],
        warns: bool = True) -> Result:
    """Runs a filter once, for a person to watch."""
    job = Job(name)
    for title, given in settings.items():
        job.set(title, values_of(given, title, settings_of(name)[title]))
    with progress_bar() as bar:
        result, told = job.run(inputs, bar)
    for warning in told if warns else ():
        level = 1
        while sys._getframe(level).f_code.co_filename.startswith(f"{PACKAGE}{os.sep}"):
            level += 1
        warnings.warn(warning, stacklevel=level + 1)
    return result
