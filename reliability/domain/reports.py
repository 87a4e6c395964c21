"""What the user says about a report, and what an issued one keeps of the data behind it."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

from pydantic import ConfigDict, Field

from reliability.domain.model import Model
from reliability.domain.settings import ProductSettings
from reliability.domain.study import Study
from reliability.domain.tally import Tally

ReportKind = Literal["study", "service review"]
Paper = Literal["A4", "Letter"]


class Letterhead(Model):
    """The supplier, as every report shows it. ``logo`` is a PNG."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    company: str = Field(default="", max_length=120)
    logo: bytes | None = Field(default=None, repr=False)
    paper: Paper = "A4"


class Cover(Model):
    """What the user writes on one report."""

    number: str = Field(default="", max_length=40)
    author: str = Field(default="", max_length=80)
    remarks: str = Field(default="", max_length=20_000)


@dataclass(frozen=True)
class FailureRecord:
    """A failure with its decision, as logged. ``customer`` is empty unless the logs agree on whose it is.

    ``id`` is its row's, which lasts through corrections and newer exports.
    """

    product: str | None
    failed: datetime
    quantity: int
    relevant: bool
    reviewed: bool
    category: str | None
    customer: str | None
    serial: str | None
    reference: str | None
    description: str | None
    reason: str | None
    decided_by: str | None
    id: int | None = None


@dataclass(frozen=True)
class SourceFile:
    """An imported file. With no ``fingerprint`` it is a change by hand, and ``file`` says whose and what."""

    file: str
    fingerprint: str | None
    imported_at: datetime


class Basis(Model):
    """All that a report rested on. It names every customer, so it stays in the workspace.

    A study's report has ``mttr_hours``; a service record review has ``period_start``, and may lack ``study``.
    """

    version: str
    as_of: date
    products: tuple[Tally, ...]
    settings: dict[str, ProductSettings]
    failures: tuple[FailureRecord, ...]
    files: tuple[SourceFile, ...]
    study: Study | None = None
    mttr_hours: float | None = None
    period_start: date | None = None
    confidence: float
    letterhead: Letterhead
    cover: Cover
    revision: int | None = None
    issued_at: datetime | None = None
    internal: bool = False


@dataclass(frozen=True)
class Issue:
    """An issued report. ``subject`` is its study's name, or the customer whose service it reviews."""

    id: int
    kind: ReportKind
    subject: str
    number: str
    revision: int
    fingerprint: str
    as_of: date
    internal: bool
    finding: str
    version: str
    issued_by: str
    issued_at: datetime

    @property
    def label(self) -> str:
        return f"{self.number} revision {self.revision}"
