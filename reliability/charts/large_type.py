"""A chart for the back of a meeting room."""

import altair as alt

from reliability.charts.theme import Chart

FONT_PIXELS = 19
LINE_PIXELS = 21
ROW_PIXELS = 52


def in_large_type(drawing: Chart) -> Chart:
    """A themed chart that has a row for each item, with larger labels and room for them."""
    large: Chart = drawing.copy(deep=True).properties(height=alt.Step(ROW_PIXELS))
    config = large.config
    config.axis.labelFontSize = config.axis.titleFontSize = config.text.fontSize = FONT_PIXELS
    config.axis.labelLimit = 20 * FONT_PIXELS
    for layer in getattr(large, "layer", ()):
        if isinstance(getattr(layer.mark, "lineHeight", None), int):
            layer.mark.dy *= LINE_PIXELS / layer.mark.lineHeight
            layer.mark.lineHeight = LINE_PIXELS
    return large
