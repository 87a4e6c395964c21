"""The three ways in, and what an example workspace says about itself."""

import streamlit as st

from reliability.analysis import examples
from reliability.analysis.workspaces import OWN_WORKSPACE
from reliability.ui import access, downloads, navigation, notices, selection

_ABOUT = {
    examples.CASE_STUDY: "A real study from a small manufacturer: three units, one failure, and eight "
    "ways to reach 0.999. From McCollin and Disney, *An Availability Study for a SME*.",
    examples.DEMO_FLEET: "Three years of synthetic deliveries and returns, with a bad batch, a part that "
    "wears out and failures to review. No real company or product is behind it.",
}


def ways_in(workspace_name: str) -> None:
    if not access.visitor().can_edit:
        # Each of the ways makes a workspace or fills one.
        access.tell_viewer("import logs or set up an example")
        return
    own, study, demo = (column.container(border=True, height="stretch") for column in st.columns(3))
    with own:
        _introduce(
            "Your own logs",
            "A list of what you delivered and a list of what failed, in Excel or CSV, just as you keep them.",
        )
        if st.button("Import my logs", type="primary", icon=":material/upload_file:"):
            if workspace_name in examples.EXAMPLE_WORKSPACES.values():
                _open(OWN_WORKSPACE)
            navigation.go_to("import")
    for card, example, title in (
        (study, examples.CASE_STUDY, "The published case study"),
        (demo, examples.DEMO_FLEET, "A demo fleet"),
    ):
        with card:
            _introduce(title, _ABOUT[example])
            if st.button(f"Open the {example}", icon=":material/play_arrow:"):
                with st.spinner("Preparing the example…"):
                    _open(examples.open_example(example).name)
                st.rerun()
    downloads.button(
        "The demo fleet's logs, to try the import with",
        examples.demo_archive,
        "demo fleet (synthetic)",
        "zip",
        type="tertiary",
    )


def example_note(workspace_name: str) -> None:
    for example, name in examples.EXAMPLE_WORKSPACES.items():
        if name == workspace_name:
            about, action = st.columns([5, 1], vertical_alignment="center")
            about.caption(_ABOUT[example])
            if not access.visitor().can_edit:
                return
            with action, st.popover("Start again", type="tertiary"):
                st.markdown("This discards everything that was imported, decided or issued in this example.")
                if st.button("Reset the example"):
                    _open(examples.reset_example(example).name)
                    notices.done("The example is as new.")


def _introduce(title: str, text: str) -> None:
    with st.container(height="stretch"):
        st.subheader(title, anchor=False)
        st.markdown(text)


def _open(name: str) -> None:
    selection.switch_workspace(name)
    selection.select(as_of=None)
