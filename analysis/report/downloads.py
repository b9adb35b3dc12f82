"""A report's figures and tables as files."""

from typing import NamedTuple

from analysis.report.document import Report
from analysis.report.figures.svg import to_svg
from analysis.report.tables import latex

HTML = "text/html; charset=utf-8"


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes


def download(report: Report, name: str, extension: str) -> Download | None:
    """None if the report has no such figure or table."""
    file_name = f"{report.file_name(name)}.{extension}"
    figure, table = report.figures.get(name), report.tables.get(name)
    if figure and extension == "svg":
        return Download(file_name, "image/svg+xml", to_svg(figure.drawing).encode())
    if figure and extension == "pdf":
        from analysis.report.figures.pdf import to_pdf

        return Download(file_name, "application/pdf", to_pdf(figure.drawing))
    if table and extension == "tex":
        return Download(file_name, "application/x-tex", latex(table).encode())
    return None
