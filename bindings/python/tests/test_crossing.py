"""Every function and option on every dress of the fields in crossing.json."""

import json
from pathlib import Path

import pytest

import classbound

TABLE = json.loads((Path(__file__).parents[3] / "classbound/tests/data/crossing.json").read_text())
QUESTIONS = [question for question in TABLE["questions"] if not question.startswith("compare")]
INVARIANTS = (
    "discriminant",
    "bound",
    "class_group",
    "narrow_class_group",
    "regulator",
    "rank",
    "s_class_group",
)


def forms(field):
    """The text, the plain root and the first real place of each dress."""
    real_places = classbound.bound(field).signature[0]
    for dress in TABLE["dresses"]:
        text = f"{dress['factor']}*({field.replace('x', '(' + dress['root'] + ')')})"
        yield text, dress["root"], max(real_places, 1) if dress["turns"] else 1
    yield from ((tower["text"], "x", 1) for tower in TABLE["towers"] if tower["field"] == field)


def value(key, words):
    if not words:
        return True
    if key == "hints":
        return [2**64 + 13]
    if key == "real_places" and words[0] != "all":
        return [int(words[0])]
    return int(words[0]) if words[0].isdigit() else words[0]


def invariants(question, text, root, place):
    first, *flags = question.replace("T", f"({root})").replace("P", str(place)).split(" --")
    command, *ideals = first.split()
    named = {flag.split()[0].replace("-", "_"): flag.split()[1:] for flag in flags}
    found = getattr(classbound, command)(
        text, *ideals, **{key: value(key, words) for key, words in named.items()}
    )
    if command == "generators":
        return sorted(prime for prime, _ in found)
    return [getattr(found, name) for name in INVARIANTS], [
        (log.principal, log.norm) for log in found.logs or ()
    ]


@pytest.mark.parametrize("field", TABLE["fields"])
def test_every_dress_gives_the_invariants_of_the_plain_field(field):
    plain, *dressed = forms(field)
    for question in QUESTIONS:
        meant = [one for one in TABLE["refusals"] if one["option"] in question and field in one["fields"]]
        if meant:
            for form in dressed:
                with pytest.raises(ValueError, match=meant[0]["says"]):
                    invariants(question, *form)
            continue
        expected = invariants(question, *plain)
        for form in dressed:
            assert invariants(question, *form) == expected, (question, form)
