"""Who may use a dashboard that colleagues reach over the network."""

import tomllib
from dataclasses import dataclass
from ipaddress import ip_address
from pathlib import Path
from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, field_validator, model_validator

from reliability.domain.errors import InputError
from reliability.domain.model import Model
from reliability.domain.product import data_folder


@dataclass(frozen=True)
class Visitor:
    """``name`` signs the audit trail. Without one, the computer's own user does."""

    name: str | None = None
    can_edit: bool = True


class SignIn(Model):
    """An OpenID Connect provider, and this dashboard's registration with it."""

    server_metadata_url: str = Field(min_length=1)
    client_id: str = Field(min_length=1)
    client_secret: str = Field(min_length=1)
    cookie_secret: str

    @field_validator("cookie_secret")
    @classmethod
    def _hard_to_guess(cls, secret: str) -> str:
        if len(secret) < 32:
            raise ValueError("give at least 32 random characters.")
        return secret


class Proxy(Model):
    """The operator's word that nobody reaches the dashboard without passing a proxy's authentication."""

    authenticates: Literal[True]
    user_header: str | None = None


class Sharing(Model):
    """``url`` is what colleagues type. ``editors`` and ``viewers`` hold email addresses and whole domains."""

    url: str = Field(pattern=r"^https?://[^/\s]+/?$")
    editors: tuple[str, ...] = ()
    viewers: tuple[str, ...] = ()
    sign_in: SignIn | None = None
    proxy: Proxy | None = None

    @model_validator(mode="after")
    def _one_gate(self) -> Self:
        listed = self.editors or self.viewers
        if bool(self.sign_in) == bool(self.proxy):
            raise ValueError("Give either [sign_in] or [proxy].")
        if self.sign_in and not listed:
            raise ValueError("List who may sign in, under editors or viewers.")
        if self.proxy and listed and not self.proxy.user_header:
            raise ValueError("proxy.user_header is needed to tell editors from viewers.")
        return self

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""

    def admit(self, email: str) -> Visitor | None:
        """A person listed by address has that role, whatever their domain's."""
        address = email.strip().lower()
        if address and not (self.editors or self.viewers):
            return Visitor(email)
        local_part, _, domain = address.rpartition("@")
        for key in filter(None, (address if local_part else "", domain if local_part else "")):
            for entries, can_edit in ((self.editors, True), (self.viewers, False)):
                if key in (entry.lower().removeprefix("@") for entry in entries):
                    return Visitor(email, can_edit)
        return None

    def admit_signed_in(self, claims: dict[str, object]) -> Visitor | None:
        # Some providers leave the claim out. One that says "no" has let the person type any address.
        if not claims.get("is_logged_in") or str(claims.get("email_verified")).lower() == "false":
            return None
        return self.admit(str(claims.get("email") or ""))


def sharing_file() -> Path:
    return data_folder() / "sharing.toml"


def load_sharing() -> Sharing | None:
    """The operator's settings, or ``None`` where the dashboard is not shared."""
    try:
        return Sharing.checked(**tomllib.loads(sharing_file().read_text(encoding="utf-8-sig")))
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError) as error:
        raise InputError(f"{sharing_file()} can't be used. {error}") from None


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False
