import csv
import json
from pathlib import Path

import pytest

from catalogue.analysis import commutation


def test_order_12_needs_no_database(cli):
    run = cli("conjecture", 12, "--db", "absent.db")
    assert run.status == 0
    assert run.out.splitlines()[-1].split() == ["12", "208012", "12486", "commutation", "ok"]
    assert "Through order 12" in run.err
    assert not list(Path().iterdir())


@pytest.mark.parametrize("form", ["table", "csv", "json", "jsonl", "latex"])
def test_area_fails_with_both_paths_and_their_polynomials(cli, form):
    run = cli("conjecture", 12, "--statistic", "area", "--format", form)
    assert run.status == 1
    text = run.out.replace("{*}", "*")
    assert "FAILED: UDUDUUDD has 1 + 2*area + 2*area**2 + " in text
    assert " but UDUUDDUD has 1 + 2*area + 3*area**2 + " in text
    assert "Through" not in run.err


def test_the_formats_hold_the_same_rows(cli):
    rows = json.loads(cli("conjecture", 4, "--format", "json").out)
    assert [(row["paths"], row["classes"]) for row in rows] == [(1, 1), (1, 1), (2, 2), (5, 4), (14, 9)]
    assert list(map(json.loads, cli("conjecture", 4, "--format", "jsonl").out.splitlines())) == rows
    read = csv.DictReader(cli("conjecture", 4, "--format", "csv").out.splitlines())
    assert list(read) == [{key: str(value) for key, value in row.items()} for row in rows]


@pytest.mark.parametrize(("form", "lines"), [("table", 7), ("csv", 6), ("jsonl", 5)])
def test_an_interrupted_run_has_shown_the_finished_orders(cli, monkeypatch, form, lines):
    honest = commutation._commute

    def commute(tree, chord, reach):
        if reach == 10 - 5:
            raise KeyboardInterrupt
        return honest(tree, chord, reach)

    monkeypatch.setattr(commutation, "_commute", commute)
    run = cli("conjecture", 10, "--format", form)
    assert (run.status, len(run.out.splitlines())) == (130, lines)


@pytest.mark.parametrize(("arguments", "cause"), [([1000], "limit"), ([5, "--statistic", "tile"], "mean tiles")])
def test_bad_input_is_refused_before_any_output(cli, arguments, cause):
    run = cli("conjecture", *arguments)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err
