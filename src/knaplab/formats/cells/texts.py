"""Many texts in one buffer, so that a large table needs no Python object for each cell."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from knaplab.model.problem import Ints

PADDING = " \t\n\r\v\f\x00\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"
SHORT = 24  # bytes; longer texts are cut out as quickly one by one
FEW = 32  # cells; NumPy is slower than a loop on fewer


@dataclass(frozen=True, eq=False)
class Texts:
    """The UTF-8 texts `data[starts:ends]`, in an array of any shape."""

    data: bytes
    starts: Ints
    ends: Ints

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Texts":
        encoded = [text.encode(errors="replace") for text in texts]
        return cls.joined(b"".join(encoded), np.array(list(map(len, encoded)), np.int64))

    @classmethod
    def joined(cls, data: bytes, lengths: Ints) -> "Texts":
        ends = np.cumsum(lengths, dtype=offset_type(data)).reshape(lengths.shape)
        return cls(data, ends - lengths.astype(ends.dtype), ends)

    def __getitem__(self, at: Any) -> "Texts":
        return Texts(self.data, self.starts[at], self.ends[at])

    def text(self, at: Any) -> str:
        return self.data[self.starts[at] : self.ends[at]].decode()

    def to_list(self) -> list[str]:
        sizes = self.ends - self.starts + 1
        if len(sizes) > FEW and len(self.data) and sizes.sum() < min(SHORT * len(sizes), 2**28):
            ends = np.cumsum(sizes, dtype=sizes.dtype)
            sources = np.repeat(self.ends + 1 - ends, sizes) + np.arange(ends[-1], dtype=ends.dtype)
            joined = np.frombuffer(self.data, np.uint8).take(sources, mode="clip")
            joined[ends - 1] = 0
            if len(texts := joined[:-1].tobytes().decode().split("\0")) == len(sizes):
                return texts
        data, spans = self.data, zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [data[start:end].decode() for start, end in spans]

    def reshaped(self, *shape: int) -> "Texts":
        return Texts(self.data, self.starts.reshape(shape), self.ends.reshape(shape))

    def trimmed(self) -> "Texts":
        possible = PADDING[: PADDING.index("\xa0")] if self.data.isascii() else PADDING
        pads = [pad for pad in map(str.encode, possible) if pad in self.data]
        cells = Texts(self.data, self.starts.flatten(), self.ends.flatten())
        for edges, step in ((cells.starts, 1), (cells.ends, -1)) if pads else ():
            cells._move_inward(edges, step, pads)
        return cells.reshaped(*self.starts.shape)

    def _move_inward(self, edges: Ints, step: int, pads: list[bytes]) -> None:
        buffer = np.frombuffer(self.data, np.uint8)
        outermost = np.zeros(256, bool)
        outermost[[pad[::step][0] for pad in pads]] = True
        active = np.flatnonzero(outermost[buffer.take(edges - (step < 0), mode="clip")])
        while len(active) > FEW:
            moved = np.zeros(len(active), bool)
            for pad in pads:
                found = self.ends[active] - self.starts[active] >= len(pad)
                for offset, byte in enumerate(pad, 0 if step > 0 else -len(pad)):
                    found &= buffer.take(edges[active] + offset, mode="clip") == byte
                edges[active[found]] += step * len(pad)
                moved |= found
            active = active[moved]
        strip = str.lstrip if step > 0 else str.rstrip
        for at in active.tolist():
            text = self.text(at)
            edges[at] += step * (len(text.encode()) - len(strip(text, PADDING).encode()))


def offset_type(data: bytes) -> Any:
    return np.int32 if len(data) < 2**30 else np.int64
