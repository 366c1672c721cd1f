"""Small recordings and corpora, and the first two stages run on them."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape, quoteattr

import av
import numpy as np

from tonemill.pipelines.building.run_stage import run_stage
from tonemill.pipelines.context import StageContext
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.sources import read_source
from tonemill.pipelines.stages.acoustics import with_recordings
from tonemill.schemas.settings import Settings
from tonemill.schemas.settings.source import IngestSettings


def speech(seconds=2.0, rate=16000, pitch=137.0, noise=3e-4):
    """Buzzing syllables, four a second, between pauses of 0.3 s."""
    time = np.arange(round(seconds * rate)) / rate
    buzz = 2 * (time * pitch % 1) - 1
    spoken = (time > 0.3) & (time < seconds - 0.3)
    envelope = spoken * np.sin(4 * np.pi * (time - 0.3)) ** 2
    hiss = np.random.default_rng(1).normal(0, noise, len(time))
    return np.round((0.4 * buzz * envelope + hiss) * 32768) / 32768


def write_wav(path, samples=None, rate=16000, bits=16, claimed_bytes=None):
    """Frames by channels; 32 bits means floating point."""
    samples = speech(rate=rate) if samples is None else np.asarray(samples)
    channels = 1 if samples.ndim == 1 else samples.shape[1]
    if bits == 32:
        data = samples.astype("<f4").tobytes()
    else:
        whole = np.clip(np.round(samples * 2**31), -(2**31), 2**31 - 1).astype("<i4")
        data = whole.reshape(-1, 1).view(np.uint8)[:, 4 - bits // 8 :].tobytes()
    step = channels * bits // 8
    form = struct.pack(
        "<IHHIIHH", 16, 3 if bits == 32 else 1, channels, rate, rate * step, step, bits
    )
    body = b"WAVEfmt " + form + b"data" + struct.pack("<I", claimed_bytes or len(data)) + data
    return write(path, b"RIFF" + struct.pack("<I", len(body)) + body)


def encode(path, codec, samples, rate=16000, *, video=False, delay=0.0, bit_rate=64000):
    path.parent.mkdir(parents=True, exist_ok=True)
    with av.open(str(path), "w") as container:
        stream = container.add_stream(codec, rate=rate, layout="mono")
        stream.bit_rate = bit_rate
        if video:
            pictures = container.add_stream("mpeg4", rate=5, width=32, height=32)
            for _ in range(10):
                container.mux(pictures.encode(av.VideoFrame(32, 32, "yuv420p")))
            container.mux(pictures.encode(None))
        frame = av.AudioFrame.from_ndarray(samples[None].astype(np.float32), "flt", "mono")
        frame.sample_rate, frame.pts = rate, round(delay * rate)
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return path


def write(path, content=b"", encoding="utf-8"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return path


def tree(folder, files):
    for name, content in files.items():
        write(folder / name, content)
    return folder


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return data.getvalue()


def xlsx(*worksheets, merged=None):
    """Each worksheet maps a cell's name, such as B2, to a text, a number, or one and its format."""
    numbers = range(1, len(worksheets) + 1)
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    sheets = "".join(f'<sheet name="s{n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
    links = "".join(
        f'<Relationship Id="r{n}" Type="{kind}/worksheet" Target="worksheets/s{n}.xml"/>'
        for n in numbers
    )
    book = f'<Relationship Id="r" Type="{kind}/officeDocument" Target="xl/workbook.xml"/>'
    parts = {
        "_rels/.rels": f"<Relationships>{book}</Relationships>",
        "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets>{sheets}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
    }
    merges = f'<mergeCells><mergeCell ref="{merged}"/></mergeCells>' if merged else ""
    codes = []

    def cell(name, value):
        if isinstance(value, str):
            return f'<c r="{name}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        value, code = value if isinstance(value, tuple) else (value, 0)
        codes.append(code)
        return f'<c r="{name}" s="{len(codes)}"><v>{value}</v></c>'

    for number, cells in enumerate(worksheets, 1):
        xml = "".join(f"<row>{cell(name, value)}</row>" for name, value in cells.items())
        parts[f"xl/worksheets/s{number}.xml"] = (
            f"<worksheet><sheetData>{xml}</sheetData>{merges}</worksheet>"
        )
    return zipped({**parts, "xl/styles.xml": _xlsx_styles([0, *codes])})


def _xlsx_styles(codes):
    """A code that is a number is one of Excel's built-in formats."""
    own = {code: 164 + n for n, code in enumerate(codes) if isinstance(code, str)}
    formats = "".join(f'<numFmt numFmtId="{n}" formatCode={quoteattr(c)}/>' for c, n in own.items())
    styles = "".join(f'<xf numFmtId="{own.get(code, code)}"/>' for code in codes)
    return f"<styleSheet><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"


def ods(rows, repeat=1):
    """A cell is a text, or what is shown and the cell's attributes."""

    def cell(value):
        shown, attributes = (
            (value, 'office:value-type="string"') if isinstance(value, str) else value
        )
        return (
            f'<table:table-cell table:number-columns-repeated="{repeat}" {attributes}>'
            f"<text:p>{escape(shown)}</text:p></table:table-cell>"
        )

    row = f'<table:table-row table:number-rows-repeated="{repeat}">{{}}</table:table-row>'
    body = "".join(row.format("".join(map(cell, cells))) for cells in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="s">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def short_textgrid(*tiers, end=4):
    """Each tier is its name and its intervals."""
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", 0, end, "<exists>"]
    lines.append(len(tiers))
    for name, intervals in tiers:
        lines += ['"IntervalTier"', _quoted(name), 0, end, len(intervals)]
        lines += [x for start, stop, text in intervals for x in (start, stop, _quoted(text))]
    return "".join(f"{line}\n" for line in lines)


def _quoted(text):
    return '"{}"'.format(text.replace('"', '""'))


def rows_of(source, **settings):
    return list(read_source(source, IngestSettings(**{"lang": "nan", **settings})))


def codes_of(row):
    return [finding.code for finding in row.findings]


def first_stages(source, out, **changes):
    """Run `ingest` and `acoustics`. Settings are named like `acoustics__channel`."""
    project = Project(out)
    settings = {"ingest.source": str(source), "ingest.lang": "nan"}
    settings |= {name.replace("__", "."): value for name, value in changes.items()}
    project.save_settings(Settings().changed(settings))
    for stage in ("ingest", "acoustics"):
        run_stage(project, stage)
    context = StageContext(project, project.settings(), "align", out / "unused")
    shards = context.shards("transcripts")
    return {u.id: u for shard in shards for u in with_recordings(context, "transcripts", shard)}
