"""The suites that a project declares in `config/suites.yaml`."""

import re
from pathlib import Path
from typing import Any

from knaplab.fingerprints.instance import DIGEST_DIGITS
from knaplab.formats.yaml_file import read_yaml
from knaplab.model.errors import InputError, unknown
from knaplab.model.validation import validated
from knaplab.suites.folder import FolderSuite
from knaplab.suites.generated import GeneratedSuite
from knaplab.suites.public import PublicSuite
from knaplab.suites.suite import Entry, Known, Member, Suite

__all__ = ["Entry", "Known", "Member", "Suite", "load_suites"]

_KINDS: dict[str, type[Suite]] = {
    "generator": GeneratedSuite,
    "public": PublicSuite,
    "folder": FolderSuite,
}


def load_suites(path: str | Path) -> dict[str, Suite]:
    """Every suite in the file, checked. A folder is taken from the project that holds the file."""
    path = Path(path)
    if not isinstance(declared := read_yaml(path) or {}, dict):
        raise InputError(f"{path}: expected suites by name, as in 'mine: {{generator: ko}}'")
    suites = {name: _suite(name, keys, path) for name, keys in declared.items()}
    for name, suite in suites.items():
        if isinstance(suite, FolderSuite):
            try:
                _check_names(suite, suites)
            except InputError as error:
                raise InputError(f"{path}: suite '{name}': {error}") from None
    return suites


def _suite(name: Any, declared: Any, path: Path) -> Suite:
    where = f"{path}: suite '{name}'"
    if not isinstance(name, str) or not re.fullmatch(r"\w[\w.-]*", name):
        raise InputError(f"{where}: a name must be text, of letters, digits, '.', '-' and '_'")
    declared = declared if isinstance(declared, dict) else {}
    kinds = [kind for kind in _KINDS if kind in declared]
    if len(kinds) != 1:
        keys = {key for model in _KINDS.values() for key in model.model_fields}
        strange = [key for key in declared if key not in keys]
        cause = "give exactly one of the keys generator, public and folder"
        raise InputError(f"{where}: {unknown('key', strange[0], keys) if strange else cause}")
    if kinds == ["folder"] and isinstance(declared["folder"], str):
        home = path.absolute().parent
        project = home.parent if home.name == "config" else home
        folder = project / Path(declared["folder"]).expanduser()
        declared = {"label": name, **declared, "folder": folder}
        if isinstance(rules := declared.get("rules"), str) and rules.endswith((".rules", ".txt")):
            declared["rules"] = project / Path(rules).expanduser()
    return validated(_KINDS[kinds[0]], declared, where)


def _check_names(suite: FolderSuite, suites: dict[str, Suite]) -> None:
    """Results are kept by instance name, and only a user's file can give a name a new meaning."""
    mine = {entry.member.name: (entry.instance, file) for entry, file in suite.contents}
    for name, other in suites.items():
        if other is suite or not (shared := [m.name for m in other.members() if m.name in mine]):
            continue
        digests = dict(zip((m.name for m in other.members()), other.digests(), strict=True))
        for key in shared:
            instance, file = mine[key]
            if not instance.digest.startswith(digests[key][:DIGEST_DIGITS]):
                raise InputError(
                    f"{file} holds an instance named '{key}', and suite '{name}' has another "
                    "of that name; rename yours"
                )
