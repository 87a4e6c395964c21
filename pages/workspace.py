import streamlit as st

from reliability.ui import access, shell, workspaces

name = shell.page_without_workspace("workspace")
access.tell_viewer("create or restore a workspace")
workspace = workspaces.open_if_sound(name)

keep, export = (column.container(border=True, height="stretch") for column in st.columns(2))
with keep:
    workspaces.backup(name, workspace)
with export:
    workspaces.export(name, workspace)

if access.visitor().can_edit:
    restore, new = (column.container(border=True, height="stretch") for column in st.columns(2))
    with restore:
        workspaces.restore()
    with new:
        workspaces.create()

workspaces.listing()
