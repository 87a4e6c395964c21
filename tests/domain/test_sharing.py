import pytest

from reliability.domain.errors import InputError
from reliability.domain.sharing import Sharing, is_loopback

SIGN_IN = {"server_metadata_url": "u", "client_id": "i", "client_secret": "s", "cookie_secret": "c" * 32}
SHARING = Sharing.checked(
    url="https://reliability.example.com",
    editors=["@quality.example.com", "Lead@example.com"],
    viewers=["example.com", "trainee@quality.example.com"],
    sign_in=SIGN_IN,
)


@pytest.mark.parametrize(
    ("email", "can_edit"),
    [
        ("anyone@quality.example.com", True),
        ("LEAD@example.com", True),
        ("sales@example.com", False),
        ("trainee@quality.example.com", False),
        ("someone@notexample.com", None),
        ("someone@sub.example.com", None),
        ("lead@example.com@example.org", None),
        ("example.com", None),
        ("", None),
    ],
)
def test_roles(email, can_edit):
    visitor = SHARING.admit_signed_in({"is_logged_in": True, "email": email})
    assert (visitor and visitor.can_edit) is can_edit


@pytest.mark.parametrize("claims", [{"is_logged_in": False}, {"is_logged_in": True, "email_verified": False}])
def test_an_address_counts_only_when_signed_in_and_not_unverified(claims):
    assert SHARING.admit_signed_in({"email": "lead@example.com", **claims}) is None


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sign_in": None}, r"either \[sign_in\] or \[proxy\]"),
        ({"editors": [], "viewers": []}, "List who may sign in"),
        ({"sign_in": {**SIGN_IN, "cookie_secret": "short"}}, "32 random"),
        ({"sign_in": None, "proxy": {"authenticates": False}}, "proxy.authenticates"),
        ({"sign_in": None, "proxy": {"authenticates": True}}, "user_header is needed"),
    ],
)
def test_settings_that_would_leave_a_gap_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        SHARING.changed(**changes)


def test_loopback():
    assert all(map(is_loopback, ("127.0.0.1", "::1", "localhost")))
    assert not any(map(is_loopback, (None, "", "0.0.0.0", "::", "localhost.example.com")))
