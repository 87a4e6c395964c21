"""Small named records stored whole, such as studies, with stale edits refused."""

from dataclasses import dataclass
from datetime import datetime
from typing import Generic, TypeVar

from reliability.domain.errors import StaleEditError
from reliability.domain.model import Model
from reliability.store.workspace import Workspace

Body = TypeVar("Body", bound=Model)


@dataclass(frozen=True)
class Saved(Generic[Body]):
    """A record as it was read. Hand ``version`` back when saving an edit of it."""

    name: str
    version: int
    body: Body


@dataclass(frozen=True)
class Shelf(Generic[Body]):
    """The stored records of one kind. ``kind`` is part of the file format, and never changes.

    Records that the user doesn't name are ``called`` something in a refusal, such as "These modes".
    """

    kind: str
    model: type[Body]
    called: str | None = None

    def all(self, workspace: Workspace) -> tuple[Saved[Body], ...]:
        return self._load(workspace, None)

    def get(self, workspace: Workspace, name: str) -> Saved[Body] | None:
        return next(iter(self._load(workspace, name)), None)

    def save(self, workspace: Workspace, name: str, body: Body, *, version: int = 0) -> Saved[Body]:
        """Store ``body`` in place of ``version``, which is 0 for a new record."""
        with workspace.write(changes_logs=False) as database:
            self._refuse_stale(workspace, name, version)
            database.execute(
                "INSERT OR REPLACE INTO documents VALUES ($kind, $name, $version, $body, $user, $now)",
                kind=self.kind,
                name=name,
                version=version + 1,
                body=body.model_dump_json(),
                user=workspace.user,
                now=datetime.now(),
            )
        return Saved(name, version + 1, body)

    def replace(self, workspace: Workspace, name: str, body: Body, old: Saved[Body] | None) -> Saved[Body]:
        """Store a new record, or an edit of ``old``, which may have had another name."""
        if old and old.name == name:
            return self.save(workspace, name, body, version=old.version)
        with workspace.write(changes_logs=False):
            if old:
                self.delete(workspace, old.name, version=old.version)
            return self.save(workspace, name, body)

    def delete(self, workspace: Workspace, name: str, *, version: int) -> None:
        with workspace.write(changes_logs=False) as database:
            self._refuse_stale(workspace, name, version)
            database.execute(
                "DELETE FROM documents WHERE kind = $kind AND name = $name", kind=self.kind, name=name
            )

    def _load(self, workspace: Workspace, name: str | None) -> tuple[Saved[Body], ...]:
        with workspace.read() as database:
            rows = database.execute(
                """SELECT name, version, body FROM documents
                WHERE kind = $kind AND name = coalesce($name, name) ORDER BY lower(name)""",
                kind=self.kind,
                name=name,
            ).fetchall()
        return tuple(
            Saved(name, version, self.model.model_validate_json(body)) for name, version, body in rows
        )

    def _refuse_stale(self, workspace: Workspace, name: str, version: int) -> None:
        stored = self.get(workspace, name)
        if version == (stored.version if stored else 0):
            return
        if self.called:
            raise StaleEditError(
                f"{self.called} were changed elsewhere after you opened them, so your edit was not saved. "
                "Look at them as they are now, then make the edit again."
            )
        if version == 0:
            raise StaleEditError(f"There is already a {self.kind} called “{name}”. Choose another name.")
        raise StaleEditError(
            f"The {self.kind} “{name}” was {'changed' if stored else 'deleted'} elsewhere after you opened "
            "it, so your edit was not saved. Look at it as it is now, then make the edit again."
        )
