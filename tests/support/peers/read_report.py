"""Prints, as JSON, what independent libraries make of a workbook, a CSV file or a JSON report."""
import csv
import json
import sys

import jsonschema
import openpyxl

path = sys.argv[1]
if path.endswith(".xlsx"):
    book = openpyxl.load_workbook(path)
    found = {"formulas": sum(cell.data_type == "f" for page in book for row in page
                             for cell in row),
             "Report": [[cell.value for cell in row] for row in book["Report"]]}
    for page in book.worksheets[1:]:
        header, *rows = page.values
        found[page.title] = [dict(zip(header, row)) for row in rows]
elif path.endswith(".csv"):
    found = list(csv.DictReader(open(path, encoding="utf-8", newline="")))
else:
    validator = jsonschema.Draft202012Validator(json.load(open("docs/report.schema.json")))
    found = [error.message[-200:] for error in validator.iter_errors(json.load(open(path)))]
print(json.dumps(found))
