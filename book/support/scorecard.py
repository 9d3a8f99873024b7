"""The five sources, each with the comparisons that its chapters show."""

from collections import Counter
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from calcs.display import Text, table
from support.scoring import DIFFERS, REPRODUCED, UNCHECKED, Claim, Misprint

VERDICTS = (REPRODUCED, DIFFERS, UNCHECKED)


@dataclass(frozen=True)
class Source:
    name: str
    chapters: tuple[str, ...]

    def _modules(self) -> list[ModuleType]:
        return [import_module(f"support.{chapter}.claims") for chapter in self.chapters]

    def claims(self) -> list[Claim]:
        return [claim for module in self._modules() for claim in module.claims()]

    def misprints(self) -> list[Misprint]:
        return [misprint for module in self._modules() for misprint in module.misprints()]

    def symbols(self) -> list[tuple[str, str]]:
        return list(dict.fromkeys(pair for module in self._modules() for pair in module.SYMBOLS))


SOURCES = {
    "lecture": Source("CIE4180 lecture (2017)", ("walls", "slabs")),
    "kemp": Source("Kemp (1971)", ("load_cases",)),
    "baumann": Source("Baumann's method extended", ("shells",)),
    "bazant_lin": Source("Bažant and Lin (1982)", ("friction",)),
    "bazant_oh": Source("Bažant and Oh (1983)", ("cracks",)),
}


def totals() -> Text:
    rows = []
    for source in SOURCES.values():
        counts = Counter(claim.verdict for claim in source.claims())
        rows.append([counts.total(), *(counts[v] for v in VERDICTS), len(source.misprints())])
    rows.append([sum(column) for column in zip(*rows, strict=True)])
    names = [*(source.name for source in SOURCES.values()), "**All**"]
    header = ["Source", "Claims", *(verdict.capitalize() for verdict in VERDICTS), "Misprints"]
    return table(header, [[name, *row] for name, row in zip(names, rows, strict=True)])


def notation() -> Text:
    """For each source, its symbols and this book's."""
    rows = [[s.name, "; ".join(f"{a} → {b}" for a, b in s.symbols())] for s in SOURCES.values()]
    return table(["Source", "Its symbol → this book's"], rows)
