import pytest

from reliability.domain.errors import InputError
from reliability.domain.fmeca import DEFAULT_ZONES, FmecaRow, FmecaSettings
from reliability.domain.scales import parse_scale


@pytest.mark.parametrize(
    ("scale", "text", "value"),
    [
        *[("1-10", text, 8) for text in ("8", "8.0", "08", "8 - serious", "High (8)")],
        ("1 to 100", "100", 100),
        ("0-5", "0", 0),
        ("1, 3, 9", "9", 9),
        ("A-E", "b", 2),
        ("E–A", "A", 5),
        ("5-1", "1", 5),
        ("IV-I", "I - Catastrophic", 4),
        ("Low; Very high", "very  HIGH", 2),
        ("Safe, Marginal, Critical", "III - Critical", 3),
    ],
)
def test_what_a_rank_counts_as(scale, text, value):
    parsed = parse_scale(scale)
    assert parsed.value(parsed.step(text)) == value


@pytest.mark.parametrize("text", ["11", "0", "-3", "7.5", "7-8", "3 or 4", "High", "", "²"])
def test_nothing_is_guessed_onto_the_scale(text):
    assert parse_scale("1-10").step(text) is None


@pytest.mark.parametrize("text", ["", "10", "1-1", "A-10", "1-999999999", "Low, low"])
def test_what_is_not_a_scale(text):
    with pytest.raises(InputError, match="is not a scale"):
        parse_scale(text)


@pytest.mark.parametrize(
    ("scale", "severity", "occurrence"),
    [
        ("1-10", ["1–3", "4–6", "7–9", "10"], ["1–4", "5–6", "7–8", "9", "10"]),
        ("1-6", ["1", "2–3", "4–5", "6"], ["1", "2", "3", "4", "5–6"]),
        ("A-E", ["A", "B–C", "D", "E"], list("ABCDE")),
        ("1-100", ["1–30", "31–60", "61–90", "91–100"], ["1–20", "21–40", "41–60", "61–80", "81–100"]),
    ],
)
def test_classes_follow_the_scale(scale, severity, occurrence):
    settings = FmecaSettings(name="Pump", severity_scale=scale, occurrence_scale=scale)
    assert (settings.class_ranks("severity"), settings.class_ranks("occurrence")) == (severity, occurrence)


def test_stated_classes_must_be_rising_ranks_of_the_scale():
    assert FmecaSettings(name="Pump", severity_classes=("3", "6", "9")).class_ranks("severity")[-1] == "9–10"
    with pytest.raises(InputError, match="3 ranks in rising order from the scale 1 to 10"):
        FmecaSettings.checked(name="Pump", severity_classes=("6", "3", "11"))


def test_default_zones_add_the_two_classes():
    signs = ["".join(zone.signed[0] for zone in row) for row in DEFAULT_ZONES]
    assert signs == ["✓✓✓!!", "✓✓!!✕", "✓!!✕✕", "!!✕✕✕"]


def test_a_slash_inside_a_name_is_not_a_level():
    assert FmecaRow(system="Rack > I/O card / Input", item="Relay").path == (
        "Rack",
        "I/O card",
        "Input",
        "Relay",
    )
