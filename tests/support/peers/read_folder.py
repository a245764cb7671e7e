"""Reads every report in a folder with independent libraries, and prints its words as JSON.

A file that is not valid in its format ends the program with an error."""
import csv
import html.parser
import json
import pathlib
import subprocess
import sys

import jsonschema
import openpyxl

VALIDATOR = jsonschema.Draft202012Validator(json.load(open("docs/report.schema.json")))


class Page(html.parser.HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.words = []

    def handle_starttag(self, tag: str, attributes: list[tuple]) -> None:
        self.words += [f"{key}={value}" for key, value in attributes if key in ("alt", "class")]

    def handle_data(self, data: str) -> None:
        if self.lasttag != "style":
            self.words.append(data)


def read_html(path: pathlib.Path) -> str:
    text = path.read_text(encoding="utf-8")
    assert text.endswith("</html>\n"), path
    page = Page()
    page.feed(text)
    return " ".join(page.words)


def read_pdf(path: pathlib.Path) -> str:
    done = subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, check=True)
    assert not done.stderr, done.stderr
    return done.stdout.decode()


def read_xlsx(path: pathlib.Path) -> str:
    book = openpyxl.load_workbook(path)
    assert not any(name.startswith("Sheet") for name in book.sheetnames), book.sheetnames
    return " ".join(book.sheetnames + [str(value) for page in book for row in page.values
                                       for value in row if value is not None])


def read_csv(path: pathlib.Path) -> str:
    rows = list(csv.reader(path.open(encoding="utf-8", newline=""), strict=True))
    assert len({len(row) for row in rows}) == 1, path
    return " ".join(value for row in rows for value in row)


def read_json(path: pathlib.Path) -> str:
    report = json.loads(path.read_text(encoding="utf-8"))
    VALIDATOR.validate(report)
    return json.dumps(report, ensure_ascii=False)


READERS = {".html": read_html, ".pdf": read_pdf, ".xlsx": read_xlsx, ".csv": read_csv,
           ".json": read_json}
print(json.dumps({path.name: " ".join(READERS[path.suffix](path).split())
                  for path in pathlib.Path(sys.argv[1]).iterdir()}))
