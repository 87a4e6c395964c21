"""The dashboard's charts as vector drawings for print."""

import re

import vl_convert

from reliability.charts.theme import Chart

# Across the text of a page, this makes a chart's 13-pixel labels about 8.5 points.
WIDTH_PIXELS = 740
LABEL_PIXELS = 200

# vl-convert carries this font, so it leaves the same room for labels on every machine. The report's own
# font, in which they are then drawn, is narrower.
_MEASURED_IN = "Liberation Sans"
_DRAWN_IN = "Libertinus Serif"
_INK = "#1b2430"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def chart_svg(drawing: Chart) -> str:
    specification = drawing.to_dict(validate=False)
    specification["config"]["font"] = _MEASURED_IN
    specification["config"]["axis"]["labelLimit"] = LABEL_PIXELS
    specification |= {"width": WIDTH_PIXELS, "autosize": {"type": "fit-x", "contains": "padding"}}
    svg = vl_convert.vegalite_to_svg(specification, allowed_base_urls=[])
    svg = svg.replace(f'font-family="{_MEASURED_IN}"', f'font-family="{_DRAWN_IN}"')
    return _NOT_IN_XML.sub(" ", svg.replace("<svg ", f'<svg color="{_INK}" ', 1))
