"""Remembering how the user groups, merges and drops modes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reliability.domain.errors import InputError
from reliability.domain.modes import ModeRules, wording_key
from reliability.store.cache import cached
from reliability.store.documents import Saved, Shelf
from reliability.store.workspace import Workspace

# No part has this name, since a description never starts with a comma.
_EVERY_PART = ", every part"
_NO_RULES = ModeRules()

_RULES = Shelf("grouping of modes", ModeRules, called="These modes")


@dataclass(frozen=True)
class Rulebook:
    """Every remembered rule as it was read. An edit made from it is refused if they have changed since."""

    saved: Mapping[str, Saved[ModeRules]] = field(default_factory=dict)

    def own(self, part: str | None) -> ModeRules:
        """The rules made for one part, or with ``None`` those made for every part."""
        saved = self.saved.get(_shelf_name(part))
        return saved.body if saved else _NO_RULES

    def for_part(self, part: str) -> ModeRules:
        own, general = self.own(part), self.own(None)
        return general if own is _NO_RULES else own.over(general)


@cached
def rulebook(workspace: Workspace) -> Rulebook:
    return Rulebook({saved.name: saved for saved in _RULES.all(workspace)})


def group_wordings(
    workspace: Workspace, shown: Rulebook, part: str, groups: Mapping[str, str], *, every_part: bool = False
) -> None:
    """Read each wording, or mode, in ``groups`` as its mode from now on, for ``part`` or for every part."""
    if not groups or not all(mode.strip() for mode in groups.values()):
        raise InputError("Choose the wordings to group, and name their mode.")
    # A mode that stands for itself keeps its spelling, and can't be led back to what was merged into it.
    changes = {mode: mode for mode in groups.values()} | dict(groups)
    owner = None if every_part else part
    with workspace.write(changes_logs=False):
        kept = _without(shown.own(owner).groups, list(changes))
        _save(workspace, shown, owner, shown.own(owner).changed(groups=kept | changes))
        if every_part and any(map(shown.own(part).covers, changes)):
            forget_wordings(workspace, shown, part, list(changes))


def forget_wordings(workspace: Workspace, shown: Rulebook, part: str | None, wordings: Sequence[str]) -> None:
    """Undo the grouping of ``wordings`` that was made for a part, or with ``None`` for every part."""
    rules = shown.own(part)
    _save(workspace, shown, part, rules.changed(groups=_without(rules.groups, wordings)))


def drop_modes(workspace: Workspace, shown: Rulebook, part: str, modes: Sequence[str]) -> None:
    """Leave just ``modes`` out of the part's normalised distribution; any dropped before come back."""
    _save(workspace, shown, part, shown.own(part).changed(dropped=tuple(modes)))


def _without(groups: Mapping[str, str], wordings: Sequence[str]) -> dict[str, str]:
    keys = set(map(wording_key, wordings))
    return {wording: mode for wording, mode in groups.items() if wording_key(wording) not in keys}


def _save(workspace: Workspace, shown: Rulebook, part: str | None, rules: ModeRules) -> None:
    name = _shelf_name(part)
    _RULES.save(workspace, name, rules, version=shown.saved[name].version if name in shown.saved else 0)


def _shelf_name(part: str | None) -> str:
    return _EVERY_PART if part is None else part.lower()
