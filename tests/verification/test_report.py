"""The report says what was checked, and no more."""

import json
from dataclasses import replace

import pytest

import cpdagkit as ck
from cpdagkit._cli import main
from cpdagkit._cli.verify_report import print_claims, print_summary
from cpdagkit.verification import claim_ids
from cpdagkit.verification.runner.groups import GROUPS, SENTENCES


@pytest.fixture(scope="module")
def report():
    return ck.verify(3)


def summaries(report):
    return {group["name"]: group["summary"] for group in report.groups}


def test_the_summary_fits_one_screen(report, capsys):
    print_summary(report)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 30
    assert max(map(len, lines)) <= 120
    for start in (*GROUPS, "p = 3: 11 classes", "Cases run", "Not run", "Not checked", "Passed"):
        assert sum(line.startswith(start) for line in lines) == 1, start


def test_it_still_fits_when_every_claim_fails(report, capsys):
    example = ck.verify(4, claims="published-dd2").claims[0].counterexample
    failed = [replace(c, passed=False, problem="it fails", counterexample=example) for c in report.claims]
    print_summary(replace(report, passed=False, claims=failed))
    out = capsys.readouterr().out
    assert len(out.splitlines()) <= 30
    assert "see it:" in out
    assert "Passed" not in out


def test_the_full_table_states_every_claim(report, capsys):
    print_claims(report, chosen=False)
    out = capsys.readouterr().out
    assert [claim.id for claim in report.claims if claim.statement not in out] == []
    assert [name for name in report.not_run if name not in out] == []


def test_each_claim_is_in_one_group(report):
    listed = [name for group in report.groups for name in group["claims"] + group["not_run"]]
    assert sorted(listed) == sorted(claim_ids())


def test_sentences_rest_on_claims_that_exist():
    needed = {name for group in SENTENCES.values() for sentence in group for name in sentence.needs.split()}
    assert needed - set(claim_ids()) == set()


def test_no_sentence_says_more_than_the_run_showed(report):
    assert "wrong" not in summaries(report)["The errata"]
    four = summaries(
        ck.verify(4, claims=["published-dd2", "published-id3", "local-dd2", "local-id3", "valid"])
    )
    assert four["The errata"].startswith("The published dd2 check is wrong")
    assert "undone" not in four["Theorem P"]
    assert "none was run" in four["The engine"]
    assert "undone" in summaries(report)["Theorem P"]
    assert "public graph functions" in summaries(report)["The engine"]


def test_each_claim_says_how_it_is_known(report):
    assert report.claim("reversible").evidence == ["proved", "enumerated"]
    assert report.claim("fast-moves").evidence == ["enumerated"]
    assert report.claim("fast-runs").evidence == ["sampled"]


@pytest.mark.slow
@pytest.mark.nauty
def test_cases_run_are_apart_from_those_that_they_stand_for(capsys):
    with pytest.raises(SystemExit):
        main(["verify", "--vertices", "7", "--claim", "count"])
    row = next(line for line in capsys.readouterr().out.splitlines() if line.startswith("count"))
    assert row.split()[3:5] == ["153,610", "312,510,571"]


def test_the_json_has_only_gained_keys(report, request):
    first = json.loads((request.config.rootpath / "tests/samples/certificate-1.json").read_bytes())
    found = report.to_json()
    assert first.keys() - found.keys() == {"format", "version", "source_hash", "versions", "shards", "seal"}
    assert first["claims"][0].keys() <= found["claims"][0].keys()
