from knaplab.formats.store import read_instances, write_instances
from knaplab.model.statement import understood
from tests.formats.ruled import ruled_instance


def test_every_rule_and_name_is_kept(tmp_path):
    written = list(map(ruled_instance, range(60)))
    write_instances(tmp_path / "store.parquet", written)
    found = read_instances(tmp_path / "store.parquet")
    assert found == written
    assert list(map(understood, found)) == list(map(understood, written))
