"""The report in headless Chromium, opened from its file."""

import shlex
import shutil

import pytest

from tests.report.samples import HOSTILE, RARE

playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
expect = playwright.expect

OFFLINE = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"
RECORD_PLAYING = """
    window.played = [];
    const start = AudioBufferSourceNode.prototype.start;
    AudioBufferSourceNode.prototype.start = function (when, offset, length) {
        const loudest = Math.max(...this.buffer.getChannelData(0));
        played.push([offset, length, this.buffer.duration, loudest]);
        start.call(this, when, offset, length);
    };
"""


@pytest.fixture(scope="module")
def tab():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("there is no Chromium on PATH")
    expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program, args=OFFLINE.split())
        tab = browser.new_page(offline=True)
        tab.add_init_script(RECORD_PLAYING)
        yield tab
        browser.close()


@pytest.fixture
def page(tab, reported):
    """The open report. It may raise no error and ask for nothing outside its own folder."""
    errors, requests = [], []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.on("request", lambda request: requests.append(request.url))
    tab.set_viewport_size({"width": 1200, "height": 800})
    tab.goto(reported.report.as_uri())
    expect(tab.locator("#finding-count")).to_have_text("1–15 of 22.")
    expect(tab.locator("#utterance canvas")).to_have_count(3)
    yield tab
    assert errors == []
    assert all(url.startswith((reported.report.parent.as_uri(), "data:")) for url in requests)


def test_what_users_wrote_stays_text(page):
    for place in ("#utterance .heading p", "#utterance .notice", ".lane.words", "#finding-list"):
        assert HOSTILE in "".join(page.locator(place).all_text_contents()), place
    for place in ("#clips", "#speakers", "#expectations td", "figcaption"):
        assert HOSTILE in "".join(page.locator(place).all_text_contents()), place
    command = page.locator("#utterance pre").first.text_content()
    assert shlex.split(command)[-1] == f"--id={HOSTILE}"
    assert RARE in page.locator("#finding-list").text_content()
    assert page.locator("img").count() == 0
    assert page.title() == "source · tonemill"


def test_findings_are_filtered_sorted_and_paged(page):
    rows, count = page.locator("#finding-list tbody tr"), page.locator("#finding-count")
    expect(rows.first).to_contain_text("missing_audio")
    page.click("#next-page")
    expect(count).to_have_text("16–22 of 22.")
    page.fill("[name=query]", "tsiah")
    expect(rows).to_have_count(1)
    page.click("[data-code=duplicate_id]")
    expect(count).to_have_text("1–15 of 20.")
    page.click("[data-sort=score]")
    expect(rows.first).to_contain_text("twice-18")
    page.click("[data-sort=score]")
    expect(rows.first).to_contain_text("twice-00")


def test_a_click_on_a_syllable_plays_it(page):
    page.get_by_role("button", name="twice-18").click()
    page.locator(".lane.syllables button", has_text="tsiah3").click()
    [(start, length, clip_length, loudest)] = page.evaluate("played")
    assert (start, length, clip_length) == pytest.approx((0.8, 0.2, 1.6))
    assert 0.1 < loudest < 0.6


def test_the_spectrogram_shows_a_tone_at_its_frequency(page):
    row = page.evaluate("""() => {
        const tone = Float32Array.from({length: 1600}, (_, i) => Math.sin(2 * Math.PI * i / 8));
        const levels = spectrumLevels(tone, 16000, 1, 96);
        return levels.indexOf(Math.max(...levels));
    }""")
    assert (95 - row) * 16000 / 256 == 2000


def test_rare_characters_are_drawn_without_a_font_for_them(page):
    drawn = page.evaluate("""async () => {
        await document.fonts.load('20px "Rare Han"', "𪜶");
        return [..."𪜶𠢕𫣆\U0003fffd"].map((character) => {
            const canvas = element("canvas", { width: 24, height: 24 });
            const pen = Object.assign(canvas.getContext("2d"), { font: '20px "Rare Han"' });
            pen.fillText(character, 0, 20);
            return canvas.toDataURL();
        });
    }""")
    assert len(set(drawn)) == 4  # The last is in no font, and shows what a missing one looks like.


def test_a_narrow_window_does_not_scroll_sideways(page):
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
