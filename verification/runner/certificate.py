"""Certificates: a report, the digest of each shard, and the code that made them, under one seal.

The seal is a checksum and no signature. It shows any edit, but only recomputing shows a resealed forgery.
"""

import json
import os
from importlib.resources import files
from typing import Any, TypeAlias

from cpdagkit.spec import FormatError
from cpdagkit.spec.limits import MAX_BYTES
from cpdagkit.support.files import write_atomically
from cpdagkit.verification.claims.classes.states import PUBLISHED_CLASSES
from cpdagkit.verification.runner.code import source_hash, versions
from cpdagkit.verification.runner.report import Ledger, findings
from cpdagkit.verification.runner.shards import digest

Certificate: TypeAlias = dict[str, Any]

FORMAT, VERSION = "cpdagkit-certificate", 1


def write_certificate(path: str | os.PathLike[str], ledger: Ledger) -> None:
    body = {
        "format": FORMAT,
        "version": VERSION,
        "source_hash": source_hash(),
        "versions": versions(),
        **findings(ledger.report()),
        "shards": dict(sorted(ledger.digests.items())),
    }
    write_atomically(path, json.dumps(sealed(body), indent=1) + "\n")


def sealed(certificate: Certificate) -> Certificate:
    body = {key: value for key, value in certificate.items() if key != "seal"}
    return {**body, "seal": digest(body)}


def read_certificate(path: str | os.PathLike[str]) -> Certificate:
    """A certificate that fits the schema. Whether it is true is another matter."""
    import jsonschema

    with open(path, "rb") as stream:
        text = stream.read(MAX_BYTES)
    remedy = "get a fresh copy, or make one with verify --certificate"
    try:
        found = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"{path} is damaged, or is not a certificate ({error}): {remedy}") from None
    if not isinstance(found, dict) or found.get("format") != FORMAT:
        raise FormatError(f'{path} is not a certificate, since its "format" is not "{FORMAT}": {remedy}')
    if isinstance(found.get("version"), int) and found["version"] > VERSION:
        raise FormatError(
            f"{path} has version {found['version']} of the certificate format, and this cpdagkit reads "
            f"{VERSION}: upgrade it"
        )
    schema = json.loads(files("cpdagkit.spec").joinpath("schemas/certificate.json").read_bytes())
    for fault in jsonschema.Draft202012Validator(schema).iter_errors(found):
        raise FormatError(f"{path} is damaged at {fault.json_path:.100} ({fault.message:.200}): {remedy}")
    return found


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A reader might believe the first of two values, while the seal covers the second."""
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("a key is repeated")
    return found


def inconsistencies(certificate: Certificate) -> list[str]:
    """What is wrong with a certificate on its face, with nothing recomputed."""
    c, claims = certificate, {claim["id"]: claim for claim in certificate["claims"]}
    sizes = {int(size): count for size, count in c["class_sizes"].items()}
    counted = claims.get("count", {}).get("holds")
    sound = {
        "its seal does not match its content, so it was altered": sealed(c)["seal"] == c["seal"],
        "a claim is listed twice": len(claims) == len(c["claims"]),
        "its verdict does not follow from its claims": c["passed"]
        == all(x["passed"] for x in claims.values()),
        "its classes are not as many as published": not counted
        or c["classes"] == PUBLISHED_CLASSES[int(c["vertices"]) - 1],
        "its class sizes do not add up": sum(sizes.values()) == c["classes"]
        and sum(size * count for size, count in sizes.items()) == c["dags"],
        "its moves are not the cases of reversible": not claims.get("reversible", {}).get("holds")
        or claims["reversible"]["cases"] == sum(c["moves"].values()),
        **{
            f"the counts of {name} contradict its verdict": _is_coherent(claim)
            for name, claim in claims.items()
        },
    }
    return [problem for problem, holds in sound.items() if not holds]


def _is_coherent(claim: dict[str, Any]) -> bool:
    return bool(
        claim["failures"] <= claim["cases"]
        and claim["examined"] <= claim["cases"]
        and not (claim["holds"] and (claim["failures"] or claim["counterexample"]))
        and not (claim["passed"] and claim["holds"] != claim["expected"])
    )
