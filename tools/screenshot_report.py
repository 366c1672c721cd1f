"""Retake docs/report.png from the built demo. It needs playwright, Pillow and Chromium.

python -m tools.screenshot_report tonemill-demo
"""

import io
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tonemill.pipelines.demo.corpus import HALVED
from tonemill.pipelines.project import Project

TARGET = Path(__file__).resolve().parents[1] / "docs" / "report.png"
WIDTH = 1180
OFFLINE = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"


def main(demo: str) -> None:
    """The verdict, and under it the utterance whose pitch was repaired."""
    with sync_playwright() as driver:
        program = shutil.which("chromium")
        browser = driver.chromium.launch(executable_path=program, args=OFFLINE.split())
        page = browser.new_page(viewport={"width": WIDTH, "height": 2000})
        page.goto(Project.open(demo).report.as_uri())
        page.evaluate("id => openClip(clipNumbers.get(id))", HALVED)
        page.wait_for_selector(f"#utterance :text('{HALVED}')")
        page.evaluate("document.fonts.ready")
        height = page.evaluate("document.querySelector('#findings').offsetTop - 12")
        area = {"x": 0, "y": 0, "width": WIDTH, "height": height}
        shot = page.screenshot(clip=area)
    image = Image.open(io.BytesIO(shot)).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(TARGET, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
