from streamlit.testing.v1 import AppTest

from tests.support import labelled, page_text


def page():
    import streamlit as st

    from reliability.domain.logs import FAILURES
    from reliability.ui import upload

    if table := upload.checked_upload([FAILURES], key="log", label="Log"):
        st.session_state["read"] = table
        if st.button("Import"):
            upload.clear("log")
            st.rerun()


def uploaded(text):
    app = AppTest.from_function(page, default_timeout=120).run()
    app.file_uploader[0].set_value(("returns.csv", text.encode(), "text/csv")).run()
    assert not app.exception, app.exception
    return app


def test_bad_rows_are_listed_with_their_cells_and_clearing_empties_the_uploader():
    app = uploaded("serial,failed,Row\nA,2024-01-31,x\nB,soon,y\n")

    assert "1 row ready, and 1 set aside" in page_text(app)
    aside = app.dataframe[0].value
    assert aside[["Row", "serial", "failed", "Row (in the file)"]].values.tolist() == [[3, "B", "soon", "y"]]
    labelled(app.button, "Import").click().run()
    assert not app.button


def test_a_needed_column_that_was_not_recognised_can_be_matched():
    app = uploaded("serial,Kaputt seit\nA,2024-01-31\n")
    assert "Which column holds the date of the failure?" in page_text(app)
    assert "read" not in app.session_state

    labelled(app.selectbox, r"Failed \*").set_value("Kaputt seit").run()

    assert not app.error
    assert not app.warning
    assert app.session_state["read"].mapping == {"serial": "serial", "failed": "Kaputt seit"}
