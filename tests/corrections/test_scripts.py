"""TextGrids that a script has edited. In the sample, 食 ends and 飯 starts at 1.0 s."""

import pytest
import textgrid
from praatio.textgrid import openTextgrid

MOVED = [("iah", 0.85), ("p", 0.97)]


def move(grid, name):
    def moved(time):
        return 0.97 if time == 1.0 else time

    tier = grid.getTier(name)
    grid.replaceTier(name, tier.new(entries=[(moved(a), moved(b), t) for a, b, t in tier.entries]))


def relabel(grid, name, old, new):
    tier = grid.getTier(name)
    grid.replaceTier(name, tier.new(entries=[(a, b, new if t == old else t) for a, b, t in tier]))


def corrected(desk, grid=None):
    if grid:
        grid.save(str(desk.project.corrections / desk.file.name), "short_textgrid", True)
    result = desk.resolve()
    assert [finding.code for finding in result.findings] == ["corrected"]
    return [(phone.label, phone.start) for phone in result.phones if phone.corrected]


@pytest.fixture
def grid(desk):
    desk.start(text="tailo")
    return openTextgrid(str(desk.file), includeEmptyIntervals=True)


@pytest.mark.parametrize("name", ["phones", "syllables", "words"])
def test_a_renamed_tier_is_known_by_its_labels(desk, grid, name):
    move(grid, name)
    grid.renameTier(name, f"mei - {name}")
    assert corrected(desk, grid) == MOVED


def test_a_copy_of_a_tier_is_the_users_own(desk, grid):
    grid.addTier(grid.getTier("syllables").new("draft"))
    move(grid, "draft")
    grid.removeTier("surface")
    assert corrected(desk, grid) == []


def test_tiers_may_be_dropped_and_reordered(desk, grid):
    move(grid, "phones")
    grid.addTier(grid.removeTier("tonemill"), 0)
    for name in ("words", "pos", "breaks"):
        grid.removeTier(name)
    assert corrected(desk, grid) == MOVED


def test_a_boundary_can_be_moved_on_the_romanized_tier(desk, grid):
    move(grid, "tailo")
    assert corrected(desk, grid) == MOVED


def test_other_aligners_pauses_are_no_edit(desk, grid):
    relabel(grid, "phones", "sil", "sp")
    relabel(grid, "words", "", "<eps>")
    relabel(grid, "syllables", "", "SIL")
    assert corrected(desk, grid) == []


def test_the_textgrid_package(desk):
    desk.start()
    grid = textgrid.TextGrid.fromFile(str(desk.file))
    phones = grid.getFirst("phones")
    index = phones.indexContaining(1.02)
    phones[index - 1].maxTime = phones[index].minTime = 0.97
    grid.write((desk.project.corrections / desk.file.name).open("w", encoding="utf-8"))
    assert corrected(desk) == MOVED
