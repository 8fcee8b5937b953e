"""Compressed files read as what they hold, in any format, or are refused whole."""

import bz2
import gzip
import io
import lzma
import random
import tarfile

import pytest

from knaplab import InputError, read
from knaplab.formats.decoding import unpacked
from knaplab.formats.reading import read_file
from knaplab.formats.writing import format_instances
from tests.support import random_instance

PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}
each_packer = pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)


@pytest.mark.parametrize("suffix", PACKERS)
@pytest.mark.parametrize("kind", ["csv", "xlsx", "lp", "mps", "orlib"])
def test_any_format_by_its_content(tmp_path, kind, suffix):
    instance = random_instance(0)
    data = PACKERS[suffix](format_instances([instance], kind))
    (path := tmp_path / f"plan.{kind}.{suffix}").write_bytes(data)
    for (found,) in (read(path), read_file("plan", data).instances):
        assert (found, found.name) == (instance, "plan")


@each_packer
def test_all_streams_count_and_damage_to_any_is_refused(pack):
    text = random.Random(0).randbytes(40_000)
    first, second = pack(text), pack(b"the rest")
    assert unpacked(first + second, "f") == text + b"the rest"
    flipped = first[:999] + bytes([first[999] ^ 1]) + first[1000:]
    for damaged in (first[:-1], flipped, first + second[:-3], first + b"?" + second[1:]):
        with pytest.raises(InputError, match=r"^f: a damaged \w+ file"):
            unpacked(damaged, "f")


@each_packer
def test_unpacking_stops_at_the_limit(pack, monkeypatch):
    monkeypatch.setattr("knaplab.formats.decoding.MAX_UNPACKED_BYTES", 1000)
    assert len(unpacked(pack(bytes(1000)), "f")) == 1000
    for data in (pack(bytes(1001)), pack(bytes(600)) * 2):
        with pytest.raises(InputError, match="more than the limit of 1,000 bytes"):
            unpacked(data, "f")


def test_an_archive_is_named_as_such():
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("plan.csv"))
    with pytest.raises(InputError, match="a tar archive; unpack it"):
        read_file("plans.tgz", stream.getvalue())
