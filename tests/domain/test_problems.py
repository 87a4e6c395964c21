import pytest

from reliability.domain.problems import without_flags


@pytest.mark.parametrize(
    ("kept", "advice"),
    [
        ("Taken as failed: the date.", " If it is not, use --map failed=HEADER."),
        ("“Date” was not used.", ' To read it as failed, use --map "failed=Date".'),
        (
            "Read as cp1252.",
            " If that looks wrong, name the encoding with --encoding, such as cp1250 or gbk.",
        ),
        ("“1,234” was read as 1234.", " If it means 1.234, use --decimal comma."),
        ("The sheet “Old” was not read.", " Choose it with --sheet."),
        ("Serial “A--1” is unknown. If it is a slip, correct it.", ""),
    ],
)
def test_advice_on_flags_goes_and_the_finding_stays(kept, advice):
    assert without_flags(kept + advice) == kept
