"""Programs and files made with a released version keep working.

`released/` holds what each release offered and wrote. Never edit those files: add a new one.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from calcs import project
from released import surface

RELEASED = Path(__file__).parent / "released"
SURFACES = {path.stem: json.loads(path.read_text()) for path in RELEASED.glob("*.json")}
SECTION = {"thickness": 250, "axis_x": 35, "axis_y": 47, "fcd": 20, "fyd": 435}
GATHERING = ("VAR_POSITIONAL", "VAR_KEYWORD")


def breaks(old, new):
    """Why a call that suited the parameters `old` may not suit `new`."""
    kinds = {name: kind for name, kind, _ in new}
    defaults = {name: default for name, _, default in new}
    for place, (name, kind, default) in enumerate(old):
        if kind in GATHERING:
            if kind not in kinds.values():
                yield f"*{name} is gone"
        elif name not in kinds:
            yield f"{name} is gone"
        elif kind == "POSITIONAL_OR_KEYWORD" and new[place][:2] != [name, kind]:
            yield f"{name} has moved"
        elif default is not None and defaults[name] != default:
            yield f"the default of {name} has changed"
    known = {name for name, _, _ in old}
    for name, kind, default in new:
        if name not in known and default is None and kind not in GATHERING:
            yield f"{name} is new and has no default"


@pytest.mark.parametrize("release", SURFACES)
def test_every_name_argument_and_field_is_still_there(release):
    then, now = SURFACES[release]["names"], surface.names()
    assert len(then) > 500
    assert [name for name in then if name not in now] == []
    faults = {name: list(breaks(old, now[name] or [])) for name, old in then.items() if old}
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("release", SURFACES)
def test_every_flag_is_still_there_and_no_other_is_required(release):
    then, now = SURFACES[release]["flags"], surface.flags()
    assert [flag for flag in then if flag not in now or now[flag][0] != then[flag][0]] == []
    required = {flag for flag, (_, needed) in then.items() if needed}
    assert {flag for flag, (_, needed) in now.items() if needed} <= required


@pytest.mark.parametrize(
    "new",
    [
        [["a", "POSITIONAL_OR_KEYWORD", None]],
        [["a", "KEYWORD_ONLY", None], ["b", "KEYWORD_ONLY", "1"]],
        [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "KEYWORD_ONLY", "2"]],
        [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "KEYWORD_ONLY", "1"], ["c", "", None]],
    ],
)
def test_a_break_is_noticed(new):
    old = [["a", "POSITIONAL_OR_KEYWORD", None], ["b", "KEYWORD_ONLY", "1"]]
    assert not list(breaks(old, old))
    assert list(breaks(old, new))


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
def test_a_steel_table_of_version_1_opens_whole(suffix):
    checked = project.check(RELEASED / "forces.csv", RELEASED / f"steel-v1.{suffix}", **SECTION)
    assert checked.table["point"].to_list() == ["007", "=A1", "Süd, 2", "crushed"]
    stored = [[669.6, 235.2, 0, 0], [1000, 0, 1000, 0], [0, 0, 0, 1211.1], [np.nan] * 4]
    np.testing.assert_array_equal(checked.steel, stored)
    assert checked.table["status"].to_list() == ["ok", "ok", "ok", "no bars given"]


def test_the_released_columns_are_still_written():
    released = (RELEASED / "steel-v1.csv").read_text(encoding="utf-8").splitlines()[0].split(",")
    written = project.design(RELEASED / "forces.csv", **SECTION).table.columns
    assert written[: len(released)] == released
