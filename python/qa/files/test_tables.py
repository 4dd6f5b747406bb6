"""Tables as people save them give the clean file's numbers, or a message that names the cause."""

import io
import json
import re

import numpy as np
import pytest

from twdp._files.tables import TableFile, read_table

CLEAN = "site,time µs,level\nCafé,0.5,-61.25\nGate,1030.5,-7\nRoof,2000,3.125\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
COLUMNS = [[0.5, 1030.5, 2000], [-61.25, -7, 3.125]]
RECORDS = [{"site": "a", "time µs": t, "level": x} for t, x in zip(*COLUMNS, strict=True)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        file = tmp_path / "table.csv"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(TableFile(str(file), **options))

    return read


def all_numbers(table):
    return [table.numbers(column).values for column in range(len(table.header))]


FORMS = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "stray byte": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "comma and tab": CLEAN.replace(",", ",\t"),
    "decimal commas": SEMICOLONS,
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "quoted decimal commas": '"'
    + SEMICOLONS.strip().replace(";", '","').replace("\n", '"\n"')
    + '"',
    "thousands points": SEMICOLONS.replace("1030", "1.030").replace("2000", "2.000"),
    "thousands spaces": SEMICOLONS.replace("1030", "1\u00a0030"),
    "thousands commas": CLEAN.replace("1030.5", '"1,030.5"').replace("2000", '"2,000"'),
    "minus sign": CLEAN.replace("-", "−"),
    "separator line": "sep=;\n" + SEMICOLONS,
    "titles": "Run 5 of 2024,,\n,,\nCarrier,2.4e9\n\n" + CLEAN,
    "comments": '# 5" dish, 2\n' + CLEAN.replace("Gate", "% moved, 3\nGate"),
    "commented header": "# Run 5\n# " + CLEAN,
    "code fence": f"```csv\n{CLEAN}```\n",
    "blank rows": CLEAN.replace("Gate", "\n  \nGate") + ",,\n\n",
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "line break in a cell": CLEAN.replace("Gate", '"Gate,\n2"'),
    "units in cells": CLEAN.replace("25\n", "25 dBm\n").replace("-7", "-7dBm"),
    "rows labeled with #": re.sub("Café|Gate|Roof", "#1", SEMICOLONS),
    "title in brackets": "[Run 5]\n" + CLEAN,
    "JSON records": json.dumps(RECORDS),
    "JSON lines": "\n".join(map(json.dumps, RECORDS)),
    "JSON under a key": json.dumps({"rows": RECORDS}, indent=2),
    "JSON columns": json.dumps({name: [row[name] for row in RECORDS] for name in RECORDS[0]}),
    "JSON rows": json.dumps([list(RECORDS[0]), *(list(row.values()) for row in RECORDS)]),
    "JSON of pandas": json.dumps(
        {name: {i: row[name] for i, row in enumerate(RECORDS)} for name in RECORDS[0]}
    ),
    "JSON of pandas, split": json.dumps(
        {"columns": [*RECORDS[0]], "index": [0, 1, 2], "data": [[*r.values()] for r in RECORDS]}
    ),
    "JSON of pandas, with a schema": json.dumps({"schema": {"primaryKey": [0]}, "data": RECORDS}),
    "JSON below a comment": "// Run 5\n" + json.dumps(RECORDS, indent=2),
    "JSON in a code fence": f"```json\n{json.dumps(RECORDS, indent=2)}\n```\n",
    "Markdown": CLEAN.replace(",", " | ").replace("Café", ":--|--:|--:\nCafé"),
    "Keysight": f"!CSV A.01.01\n\nBEGIN CH1_DATA\n{CLEAN}END\n",
    "dates with spaces": SEMICOLONS.replace("Café", "1 May 2024").replace("Gate", "2 May 2024"),
}


@pytest.mark.parametrize("form", FORMS)
def test_gives_the_clean_files_numbers(read, form):
    table = read(FORMS[form])
    assert table.header[:3] == ["site", "time µs", "level"]
    np.testing.assert_array_equal(all_numbers(table)[1:3], COLUMNS)


@pytest.mark.parametrize(
    ("content", "header", "columns"),
    [
        ("1.5\n2.5\n", [""], [[1.5, 2.5]]),
        ("Run 5\n\nlevel\n1,5\n\n2,25\n\n", ["level"], [[1.5, np.nan, 2.25]]),
        ("1,5\n1,05\n", [""], [[1.5, 1.05]]),
        ("1,5\n2,7\n3,4\n", ["", ""], [[1, 2, 3], [5, 7, 4]]),
        ("a,b\n1,5\n1,7\n", ["a", "b"], [[1, 1], [5, 7]]),
        ("10 234\n11 567\n", ["", ""], [[10, 11], [234, 567]]),
        ("1,5 2,5\n3,5\t4,5\n", ["", ""], [[1.5, 3.5], [2.5, 4.5]]),
        (" t (s)   a [V]\n 1   2 \n 3   -\n", ["t (s)", "a [V]"], [[1, 3], [2, np.nan]]),
        ("t,a\ns,dBm\n1,2\n", ["t (s)", "a (dBm)"], [[1], [2]]),
        ("t,a\n[s],[-]\n1,2\n", ["t (s)", "a"], [[1], [2]]),
        (",0\n0,1.5\n1,2.5\n", ["", "0"], [[0, 1], [1.5, 2.5]]),
        ("a\nNaN\n#DIV/0!\n1_0\n2\n3\n", ["a"], [[np.nan, np.nan, np.nan, 2, 3]]),
        ("t;a\n10:00;\n10:01;1,234\n", ["t", "a"], [[np.nan] * 2, [np.nan, 1.234]]),
        ("rx\n-61,5 dBm\n-7,25 dBm\n", ["rx"], [[-61.5, -7.25]]),
        ("t rx\n1 -61.5 dBm\n2 -7 dBm\n", ["t", "rx"], [[1, 2], [-61.5, -7]]),
        ("t rx dBuV\n1 61.5\n2 7\n", ["t", "rx (dBuV)"], [[1, 2], [61.5, 7]]),
        ("t,a\nNaN,-5\n1,-6\n2,-7\n", ["t", "a"], [[np.nan, 1, 2], [-5, -6, -7]]),
        ("t,a\nn/a,-5 dB\n1,-6 dB\n2,-7 dB\n", ["t", "a"], [[np.nan, 1, 2], [-5, -6, -7]]),
        ('"t" "p_mW"\n"1" 0 2.5\n"2" 4 3\n', ["", "t", "p_mW"], [[1, 2], [0, 4], [2.5, 3]]),
        ("    p_mW\n0    2.5\n1    3.0\n", ["", "p_mW"], [[0, 1], [2.5, 3]]),
        ("Monday\n0 2.5\n4 3\n", ["", ""], [[0, 4], [2.5, 3]]),
        ("t,1 m,2 m\n1,2.5,3\n", ["t", "1 m", "2 m"], [[1], [2.5], [3]]),
        ("Run 5\nt" + ";1" * 40 + "\na" + ";2,5" * 40, ["t", "a"], [[1] * 40, [2.5] * 40]),
        ("2.5," * 40, [""], [[2.5] * 40]),
        ("rx\n" + "2.5 " * 40, ["rx"], [[2.5] * 40]),
        ("a b\n1.5D+01 -.25d-01\n2.D+00 1D5\n", ["a", "b"], [[15, 2], [-0.025, np.nan]]),
        ("1,2,3,4\n5,6.5,7,8\n", ["", ""], [[1, 2, 3, 4], [5, 6.5, 7, 8]]),
        ("a,b,c,d\n5,6.5,7,8\n", ["a", "b", "c", "d"], [[5], [6.5], [7], [8]]),
        ("h\n1+2i\n-3 - 4j\n", ["h"], [[1 + 2j, -3 - 4j]]),
    ],
)
def test_layouts(read, content, header, columns):
    table = read(content)
    assert table.header == header
    np.testing.assert_array_equal(all_numbers(table), columns)


@pytest.mark.parametrize(("title", "quote"), [("", '"'), ("", ""), ("Run 5,,\n,,\n", "")])
def test_campbell_logger_keeps_its_names_and_units(read, title, quote):
    head = '"TOA5","Roof","CR1000"\n"RECORD","Rx","Gate"\n"RN","dBm",""\n"","Smp","Avg"\n'
    table = read((title + head + '0,"NAN",1\n1,-61.5,0\n').replace('"', quote))
    assert table.header == ["RECORD (RN)", "Rx (dBm)", "Gate"]
    np.testing.assert_array_equal(all_numbers(table)[1], [np.nan, -61.5])


def test_reads_what_numpy_writes(read):
    values = np.random.default_rng(0).standard_normal((2000, 2))
    text = io.StringIO()
    np.savetxt(text, values, header="a b")
    table = read(text.getvalue())
    assert table.header == ["a", "b"]
    np.testing.assert_array_equal(all_numbers(table), values.T)


LONG = np.random.default_rng(1).standard_normal((2, 12000)).round(4)
LONG_TEXT = "a,b,site\n" + "".join(f"{a},{b},x\n" for a, b in LONG.T)
DEEP_ROW = "{},{},x\n".format(*LONG[:, 6000])


@pytest.mark.parametrize(
    "text",
    [
        LONG_TEXT,
        LONG_TEXT.replace(",", ";").replace(".", ","),
        LONG_TEXT.replace(",", "  "),
        re.sub(r"[^,\n]+", r'"\g<0>"', LONG_TEXT),
        LONG_TEXT.replace(",x", ',"x\ny"'),
        LONG_TEXT.replace("x\n", "x,\n"),
        LONG_TEXT.replace(DEEP_ROW, "\n# 1,2,x\n" + DEEP_ROW.replace("-", "−")),
    ],
    ids=["plain", "decimal commas", "spaces", "quotes", "line breaks", "empty", "comment"],
)
def test_long_table_is_read_as_a_short_one_is(read, text):
    np.testing.assert_array_equal(all_numbers(read(text))[:2], LONG)


def test_fault_deep_in_a_long_table_names_its_line(read):
    assert read(LONG_TEXT).locate(6000, 0).endswith(f"line 6002, column 'a': '{LONG[0, 6000]}'")
    assert read(LONG_TEXT.replace(DEEP_ROW, "lost,1,x\n")).numbers(0).unreadable == [6000]
    with pytest.raises(ValueError, match="line 6002 has 4 cells"):
        read(LONG_TEXT.replace(DEEP_ROW, "1,2,x,4\n"))
    with pytest.warns(UserWarning, match="line 12002: left out the summary row"):
        assert len(read(LONG_TEXT + "Mean,0,x\n")) == 12000


def test_summary_row_is_left_out_aloud(read):
    with pytest.warns(UserWarning, match="line 5: left out the summary row"):
        table = read(CLEAN + "Total,3031,-65.125\n")
    np.testing.assert_array_equal(all_numbers(table)[1:], COLUMNS)


def test_cells_know_their_line(read):
    table = read("# note\n\n" + FORMS["line break in a cell"])
    assert table.locate(2, 2).endswith("table.csv, line 7, column 'level': '3.125'")


@pytest.mark.parametrize(("decimal", "columns"), [(",", [[7.5, 6.5]]), (".", [[7, 6], [5, 5]])])
def test_decimal_mark_can_be_given(read, decimal, columns):
    np.testing.assert_array_equal(all_numbers(read("7,5\n6,5\n", decimal=decimal)), columns)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "is empty"),
        ("a,b\n", "no rows of numbers"),
        ('[{"a": 1},', "not valid JSON"),
        ("[" * 5000 + "]" * 5000, "nested more than 8 deep"),
        ('{"a": [1, 2], "b": [1, 2, 3]}', "'a' has 2, 'b' has 3"),
        ('{"a": [1, 2], "a": [1, 3]}', "'a' is given twice"),
        ("!\nBEGIN\n1.5\nEND\nBEGIN\n2.5\nEND\n", "holds 2 traces"),
        (b"PK\x03\x04", "save the table as CSV"),
        (bytes(range(256)), "binary data"),
        ("7,5\n6,5\n", "one column with decimal commas or two"),
        ("a\tb\n1,234\t5\n", "line 2, column 'a': '1,234' could be 1.234 or 1234"),
        ("a,b\n1,2.5\n3,4,5\n5,6.5\n", "line 3 has 3 cells where the table has 2"),
        ("a b c\n1 2 3\n4 6\n7 8 9\n", "line 3 has 2 cells.*write an empty cell as -"),
        ('a,b\n1,2.5\n3,"4\n5,6\n', "line 3: a quote is unmatched"),
    ],
)
def test_unclear_file_names_the_cause(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        all_numbers(read(content))
