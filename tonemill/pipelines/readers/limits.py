"""Bounds far above real use, past which a file is refused before it can exhaust the machine."""

LINE_CHARACTERS = 2_000_000
CELL_CHARACTERS = 1_000_000
CELL_LINES = 1_000
DOCUMENT_BYTES = 256 * 2**20
"""A file that is read whole: a TextGrid, an ELAN file, subtitles."""
XML_DEPTH = 100
WORKBOOK_BYTES = 2**30
"""A spreadsheet, once it is unzipped."""
WORKBOOK_CELLS = 50_000_000
"""The rectangle from a worksheet's first cell to its last."""
GZIP_EXPANSION = 500
GZIP_FREE_BYTES = 16 * 2**20
"""What any gzipped file may expand to, however small it is."""
RECORDING_HOURS = 24
SAMPLE_RATES = range(4_000, 768_001)
ID_CHARACTERS = 1_000
