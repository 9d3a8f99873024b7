"""The tables of the scorecard page. What goes into them is in `support.claims`."""

import re
from collections import Counter
from dataclasses import dataclass
from types import ModuleType

from calcs.display import Text, table
from support.claims import baumann, bazant_lin, bazant_oh, kemp, lecture
from support.claims.record import Claim, Erratum, Fault, Verdict


@dataclass(frozen=True)
class Source:
    """`exhibits` are those of its sections that the page's first screen shows."""

    name: str
    module: ModuleType
    exhibits: tuple[str, ...] = ()

    def claims(self) -> list[Claim]:
        return [claim for section in self.module.claims().values() for claim in section]


SOURCES = {
    "lecture": Source("The lecture", lecture),
    "kemp": Source("Kemp", kemp),
    "baumann": Source("Baumann extended", baumann),
    "bazant-lin": Source("Bažant and Lin", bazant_lin, ("Table 1", "Table 2", "Fig. 3", "Fig. 4")),
    "bazant-oh": Source("Bažant and Oh", bazant_oh, ("Fig. 4", "Fig. 5", "Fig. 6", "Fig. 7")),
}
"""The page has the label `score-KEY` on each source, and `score-KEY-fig-4` on each exhibit."""


def all_claims() -> list[Claim]:
    return [claim for source in SOURCES.values() for claim in source.claims()]


def all_errata() -> list[tuple[Source, Erratum]]:
    return [(source, each) for source in SOURCES.values() for each in source.module.errata()]


def _table(header: list[str], rows: list[list[str]]) -> Text:
    """A table whose narrow columns part no number from its per cent sign, "Eq." or "Fig."."""
    markdown = table(header, rows).markdown
    return Text(re.sub(r" (?=%)|(?<=Eq\.) |(?<=Fig\.) ", "\N{NO-BREAK SPACE}", markdown))


def _verdict(verdict: Verdict) -> str:
    """Only a difference is in bold, so that the eye finds it."""
    word = verdict.capitalize()
    return f"**{word}**" if verdict is Verdict.DIFFERS else f"*{word}*"


def _in_brief(claims: list[Claim]) -> str:
    sentences = []
    for verdict in Verdict:
        briefs = [claim.brief for claim in claims if claim.verdict is verdict and claim.brief]
        if briefs:
            sentences.append(f"{_verdict(verdict)}: {'; '.join(briefs)}.")
    return " ".join(sentences)


def exhibits() -> Text:
    """The first screen: each table and figure of results, with its verdicts and a link."""
    rows = []
    for key, source in SOURCES.items():
        for exhibit in source.exhibits:
            label = f"score-{key}-{exhibit.lower().replace('.', '').replace(' ', '-')}"
            link = f"[{source.name}, {exhibit}](#{label})"
            rows.append([link, _in_brief(source.module.claims()[exhibit])])
    return _table(["Table or figure", "Verdict on what the text says of it"], rows)


def errata(fault: Fault) -> Text:
    rows = [
        [f"**{source.name}, {erratum.place}.** {erratum.change}", erratum.proof]
        for source, erratum in all_errata()
        if erratum.fault is fault
    ]
    return _table(["Correction", "Evidence"], rows)


def findings() -> Text:
    found = [finding for source in SOURCES.values() for finding in source.module.findings()]
    return Text("\n\n".join(f"**{finding.title}** {finding.evidence}" for finding in found))


def totals() -> Text:
    def row(name: str, claims: list[Claim]) -> list[str | int]:
        counts = Counter(claim.verdict for claim in claims)
        return [name, len(claims), *(counts[verdict] for verdict in Verdict)]

    rows = [row(f"[{each.name}](#score-{key})", each.claims()) for key, each in SOURCES.items()]
    header = ["Source", "Claims", *(verdict.capitalize() for verdict in Verdict)]
    return table(header, [*rows, row("**All**", all_claims())])


def claims(key: str, section: str = "all") -> Text:
    rows = []
    for claim in SOURCES[key].module.claims()[section]:
        outcome = f"{_verdict(claim.verdict)}. {claim.evidence}"
        if claim.verdict is Verdict.DIFFERS:
            outcome += f" *For the source:* {claim.defence}"
        rows.append([f"*{claim.place}.* {claim.says}", outcome])
    return _table(["The source says", "Verdict"], rows)
