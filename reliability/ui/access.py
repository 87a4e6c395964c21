"""The gate in front of every page: nothing of a workspace is drawn until the visitor has passed it."""

from typing import NoReturn

import streamlit as st

from reliability.domain.errors import InputError
from reliability.domain.sharing import Visitor, is_loopback, load_sharing
from reliability.ui.text import plain

_ASK_OPERATOR = "Ask whoever runs it to see “Sharing” in the manual."


def visitor() -> Visitor:
    """Who is at the browser. For anyone not admitted, the page ends here."""
    try:
        sharing = load_sharing()
    except InputError:
        # The reason may quote a secret, so it is only ever given on the operator's terminal.
        _turn_away(f"This dashboard's sharing settings have a mistake. {_ASK_OPERATOR}")
    if sharing is None:
        # No address means all of them, except under AppTest, which has no server.
        address = st.get_option("server.address")
        if is_loopback(address) or (address is None and st.get_option("global.appTest")):
            return Visitor()
        _turn_away(f"This dashboard is on the network without sign-in, so it shows no data. {_ASK_OPERATOR}")
    if sharing.proxy is None:
        return sharing.admit_signed_in(dict(st.user)) or _ask_to_sign_in()
    if sharing.proxy.user_header is None:
        return Visitor("a colleague behind the proxy")
    admitted = sharing.admit(st.context.headers.get(sharing.proxy.user_header) or "")
    return admitted or _turn_away("You are not on this dashboard's list of users.")


def show_visitor(who: Visitor) -> None:
    if who.name:
        st.caption(plain(f"{who.name}{'' if who.can_edit else ' (view only)'}"))
    if st.user.get("is_logged_in"):
        st.button("Sign out", on_click=st.logout, type="tertiary", icon=":material/logout:")


def tell_viewer(cannot: str) -> None:
    """For a page that is mainly there to change things. ``cannot`` completes "You can look but not"."""
    if not visitor().can_edit:
        st.info(f"You can look and download here, but not {cannot}.", icon=":material/visibility:")


def _ask_to_sign_in() -> NoReturn:
    st.title("fieldrel", anchor=False)
    if st.user.get("is_logged_in"):
        st.error(plain(f"{st.user.get('email') or 'This account'} is not on this dashboard's list of users."))
        st.button("Sign out", on_click=st.logout)
    else:
        st.markdown("Sign in to see this dashboard.")
        st.button("Sign in", on_click=st.login, type="primary")
    st.stop()


def _turn_away(message: str) -> NoReturn:
    st.title("fieldrel", anchor=False)
    st.error(message, icon=":material/lock:")
    st.stop()
