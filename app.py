from reliability.ui import notices, shell

with shell.page("") as context:
    notices.need_logs(context.workspace, "begin")
