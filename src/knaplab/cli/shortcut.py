"""Reading a well-formed command line without Typer's checks.

Those load Pydantic, which takes several times as long as solving a small table. The flags are
still Typer's; asked for help, or at any doubt, this stands back and Typer does it all.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args, get_type_hints

_KINDS = (str, int, float, Path, bool)


def arguments_of(command: Any, words: Sequence[str]) -> dict[str, Any] | None:
    """What Typer would pass to the function of a command with one argument and plain options."""
    hints = get_type_hints(command.callback)
    [positional] = [each for each in command.params if each.param_type_name == "argument"]
    options = {flag: each for each in command.params for flag in each.opts if flag[0] == "-"}
    given: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        flag, attached, text = word.partition("=")
        if not word.startswith("-") and positional.name not in given:
            parameter, text = positional, word
        elif not (parameter := options.get(flag)) or (parameter.is_flag and attached):
            return None
        elif not attached:
            text = "on" if parameter.is_flag else next(rest, "")
        if not text or not (kind := _kind(hints[parameter.name])):
            return None
        try:
            value = kind(text)
        except ValueError:
            return None
        earlier = given.get(parameter.name, [])
        given[parameter.name] = [*earlier, value] if parameter.multiple else value
    if positional.name not in given:
        return None
    return {each.name: each.default for each in command.params} | given


def _kind(hint: Any) -> Any:
    """The type of one value: `int` for `list[int] | None`."""
    return hint if hint in _KINDS else next(filter(None, map(_kind, get_args(hint))), None)
