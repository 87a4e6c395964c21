from functools import partial

from reliability.ui import shell, tabs
from reliability.ui.parts import entries, files, predictions, rates, warranty

TABS = {
    "Part rates": rates.show_tab,
    "Predictions": predictions.show_tab,
    "From warranty data": warranty.show_tab,
    "Component entries": entries.show_tab,
    "Import and export": files.show_tab,
}

with shell.page("parts") as context:
    files.last_import()
    sections = {name: partial(show_tab, context) for name, show_tab in TABS.items()}
    tabs.show(sections, key="tab", keep=TABS.keys() - {"Part rates"}, bind="query-params")
