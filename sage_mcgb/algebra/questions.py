"""The questions about a matrix."""

from __future__ import annotations

from dataclasses import dataclass

from ..algorithms.ideals.matrices import Rows
from ..storage.documents import Codec, Data
from ..values.questions import AboutValues


@dataclass(frozen=True)
class AboutAMatrix(AboutValues):
    """The matrix is given by its rows, whose denominators are cleared. The problem has no generators."""

    rows: Rows

    def write_options(self, codec: Codec) -> Data:
        return {"rows": list(map(codec.write_polys, self.rows))}

    @classmethod
    def read_options(cls, codec: Codec, data: Data) -> Data:
        return {"rows": list(map(codec.read_polys, data["rows"]))}
