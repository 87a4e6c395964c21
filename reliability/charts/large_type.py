"""A chart for the back of a meeting room."""

import altair as alt

from reliability.charts.theme import Chart

FONT_PIXELS = 19
ROW_PIXELS = 44


def in_large_type(drawing: Chart) -> Chart:
    """A themed chart that has a row for each item, with larger labels and room for them."""
    large: Chart = drawing.properties(height=alt.Step(ROW_PIXELS))
    large.config = config = large.config.copy()
    config.axis.labelFontSize = config.axis.titleFontSize = config.text.fontSize = FONT_PIXELS
    config.axis.labelLimit = 20 * FONT_PIXELS
    return large
