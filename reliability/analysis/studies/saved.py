"""Studies saved in a workspace, and studies as TOML files."""

import tomllib
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Self

import tomli_w
from pydantic import Field, model_validator

from reliability.analysis.logs.files import load_logs
from reliability.domain.errors import InputError
from reliability.domain.model import Model
from reliability.domain.settings import ProductSettings
from reliability.domain.study import Study
from reliability.domain.tables import ReadOptions
from reliability.store.documents import Saved, Shelf
from reliability.store.settings import save_product_settings
from reliability.store.tallies import product_names
from reliability.store.workspace import Workspace

SavedStudy = Saved[Study]

_STUDIES = Shelf("study", Study)


class _Logs(Model):
    service: str | None = None
    deliveries: str | None = None
    failures: str | None = None
    as_of: date | None = None

    @model_validator(mode="after")
    def _failures_have_hours(self) -> Self:
        if self.failures and not (self.deliveries or self.service):
            raise ValueError("failures needs deliveries too, to give the operating hours.")
        return self


class _Sources(Model):
    """The tables of a study file that say where its evidence is, and how to count it."""

    logs: _Logs = _Logs()
    products: dict[str, ProductSettings] = Field(default_factory=dict)


@dataclass(frozen=True)
class StudyFile:
    """A study with the logs that its file names. ``as_of`` is the file's, if it has one."""

    study: Study
    workspace: Workspace
    as_of: date | None


def saved_studies(workspace: Workspace) -> tuple[SavedStudy, ...]:
    return _STUDIES.all(workspace)


def save_study(workspace: Workspace, study: Study, *, replacing: SavedStudy | None = None) -> SavedStudy:
    """Store a new study, or an edit of ``replacing``, which is refused if that has changed since."""
    return _STUDIES.replace(workspace, study.name, study, replacing)


def delete_study(workspace: Workspace, saved: SavedStudy) -> None:
    _STUDIES.delete(workspace, saved.name, version=saved.version)


def load_study(
    file: str | Path, *, options: ReadOptions | None = None, into: Workspace | None = None
) -> StudyFile:
    """Read a study file, and its logs into a workspace in memory or ``into`` another."""
    path = Path(file)
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}.") from None
    study, sources = _parse(path.name, content)
    logs = sources.logs
    workspace = into or Workspace()
    with workspace.write():
        failures = path.parent / logs.failures if logs.failures else None
        for log in filter(None, (logs.deliveries, logs.service)):
            load_logs(path.parent / log, failures, options=options, into=workspace)
            failures = None
        for product, settings in sources.products.items():
            known = product_names(workspace)
            if product.lower() not in map(str.lower, known):
                raise InputError(
                    f"{path.name}: products.{product} is not a product in the logs, which have "
                    f"{', '.join(known[:20]) or 'none'}."
                )
            save_product_settings(workspace, product, settings)
    return StudyFile(study, workspace, logs.as_of)


def parse_study(name: str, content: bytes) -> Study:
    """The study in a file's bytes, without its logs."""
    return _parse(name, content)[0]


def study_toml(study: Study, **tables: dict[str, Any]) -> str:
    """The study as a file, with any further ``tables`` such as ``logs``."""
    values = study.model_dump(mode="json", exclude_defaults=True, exclude_none=True)
    stated = {"name": study.name, "confidence": study.confidence, "period_hours": study.period_hours}
    return tomli_w.dumps(stated | {key: table for key, table in tables.items() if table} | values)


def _parse(name: str, content: bytes) -> tuple[Study, _Sources]:
    try:
        values = tomllib.loads(_text(content))
    except UnicodeDecodeError:
        raise InputError(f"{name} is not a readable study file. Save it as UTF-8 text.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name} is not a readable study file: {error}.") from None
    try:
        sources = _Sources.checked(**{key: values.pop(key) for key in _Sources.model_fields if key in values})
        return Study.checked(**values), sources
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _text(content: bytes) -> str:
    # TOML is UTF-8, but Notepad adds a mark and PowerShell writes UTF-16.
    return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
