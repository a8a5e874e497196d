"""Sending small files to the routes that read them."""

import io

import xlsxwriter
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.support.requirements import ROOT

SAMPLES = ROOT / "tests" / "files" / "samples"


def upload(client, route, content, name="curve.csv", **options):
    data = content.encode() if isinstance(content, str) else content
    form = {
        "file": FileStorage(io.BytesIO(data), name),
        **{key: str(value) for key, value in options.items()},
    }
    # Encoded here, because the test client spools a large form to a file that it never closes.
    boundary, body = encode_multipart(form)
    return client.post(
        f"/api/v1/{route}", data=body, content_type=f'multipart/form-data; boundary="{boundary}"'
    )


def imported(client, content, **options):
    answer = upload(client, "pumps/import", content, **options)
    assert answer.status_code == 200, answer.text
    return answer.json


def preview(client, content, **options):
    return imported(client, content, dry_run=True, **options)


def only_curve(client, content, **options):
    [pump] = preview(client, content, **options)["pumps"]
    [curve] = pump["curves"]
    return curve


def refused(client, content, route="pumps/import", **options):
    """The errors of a 422. An import is a dry run unless it is said not to be."""
    options = {"dry_run": True} | options if route == "pumps/import" else options
    answer = upload(client, route, content, **options)
    assert answer.status_code == 422, answer.text
    return answer.json["errors"]


def parsed(client, content, **options):
    answer = upload(client, "profiles/parse", content, **options)
    assert answer.status_code == 200, answer.text
    return answer.json


def flat(points):
    return [number for point in points for number in point]


def workbook(sheets, formats=None, hidden=()):
    """An xlsx file from rows by sheet name. `formats` gives number formats by column."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        styles = {column: book.add_format({"num_format": code}) for column, code in (formats or {}).items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    sheet.write(row, column, cell, styles.get(column))
            if name in hidden:
                sheet.hide()
            else:
                sheet.activate()
    return file.getvalue()
