"""A study's reference values, with the recorded and published proofs taken in."""

import polars as pl

from knaplab.experiment.scoring.reference_values import Extremes, resolve_references
from knaplab.model.problem import NOTHING
from knaplab.proofs.records.credit import credit, proved_gain
from knaplab.proofs.records.published import earlier_proof
from knaplab.proofs.records.record import Record


def credited_references(
    instances: pl.DataFrame, proofs: Extremes, runs: Extremes, records: dict[str, Record]
) -> pl.DataFrame:
    """`resolve_references` with all proofs that we know of, and `proved_by` and `proof_note`."""
    proofs = Extremes(dict(proofs.values), dict(proofs.bounds))
    reported = []
    for facts in instances.iter_rows(named=True):
        name = facts["instance"]
        literature = facts["known_source"] == "literature"
        reported.append(literature and earlier_proof(name, facts["digest"]) is not None)
        if name in records:
            gain = proved_gain(records[name], facts)
            bound = gain, "the recorded proof"
            proofs.bounds[name] = min(bound, proofs.bounds.get(name, bound))
            if gain != NOTHING:
                proofs.values[name] = max(gain, proofs.values.get(name, gain))
    optimal = pl.col("known_optimal") | pl.Series(reported, dtype=pl.Boolean)
    resolved = resolve_references(instances.with_columns(known_optimal=optimal), proofs, runs)
    rows = [
        credit(facts, records.get(facts["instance"])) for facts in resolved.iter_rows(named=True)
    ]
    schema = dict.fromkeys(("proved_by", "proof_note"), pl.String)
    return resolved.hstack(pl.DataFrame(rows, schema, orient="row"))
