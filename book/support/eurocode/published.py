"""Published values beside the package's. Each is quoted at second hand, and only compared with."""

from typing import NamedTuple

from calcs import ec2, project
from support.eurocode.explore import cracked

_ES = 200_000


class Value(NamedTuple):
    """What was computed, and from which inputs; the value as quoted; the package's."""

    words: str
    quoted: str
    computed: float

    @property
    def difference(self) -> float:
        """In per cent of the quoted value."""
        return 100 * (self.computed / float(self.quoted) - 1)


def _bars(concrete: str, axis: float, m: float, n: float = 0) -> float:
    """Both faces' steel in mm²/m, in a strip 200 mm thick."""
    row = project.design(
        {"point": [1], "nx": [n], "ny": [0], "nxy": [0], "mx": [m], "my": [0], "mxy": [0]},
        thickness=200,
        axis_x=axis,
        axis_y=axis,
        concrete=concrete,
        detailing="none",
        maximum_percent=8,
        positive_moment="bottom",
        progress=False,
    ).table.row(0, named=True)
    return row["asx_bot"] + row["asx_top"]


def _bent_width(area: float) -> float:
    d = 500 - 50 - 26 / 2
    strip = cracked(600e3, area, d, 15)
    rho = area / ec2.effective_height(h=500, d=d, x=strip.x)
    strain = ec2.mean_strain(strip.sigma_s, rho=rho, fct=ec2.fctm(33), ecm=_ES / 15, kt=0.6)
    return ec2.crack_width(ec2.crack_spacing(cover=50, diameter=26, rho=rho), strain)


def tie_width(k2: float) -> float:
    """Of code_aster's tie, with the bars that it finds for a width of 0.15 mm."""
    area = 2.4762
    rho = area / ec2.effective_height(h=200, d=160, x=0)
    strain = ec2.mean_strain(1000 / 2 / area, rho=rho, fct=ec2.fctm(35), ecm=_ES / 21, kt=0.6)
    return ec2.crack_width(
        ec2.crack_spacing(cover=40 - 25 / 2, diameter=25, rho=rho, k2=k2), strain
    )


def values() -> dict[str, list[Value]]:
    """By source."""
    deck = {"d": 360, "fck": 35, "fcd": ec2.fcd(35)}
    links = ec2.links(164.5e3, z=0.9 * 392, fywd=ec2.fyd(500), cot=2.5)
    strut = ec2.strut_limit(z=1, nu=ec2.nu(30), fcd=ec2.fcd(30), cot=2.5)
    carried = ec2.shear_with_links(226 / 150, z=500, fywd=391, cot=1.29) / 1000
    return {
        "JRC Handbook 2, Annex B": [
            Value("Bars, mm²/m: C20, d 170, m 62.78", "933", _bars("C20/25", 30, 62.78)),
        ],
        "JRC bridge examples, 5.2.2.7": [
            Value(
                "(6.2a), kN/m: C35, d 360, 1848 mm²/m",
                "198",
                ec2.shear_without_links(**deck, rho=1.848 / 360),
            ),
            Value("(6.2b) over d, MPa", "0.48", ec2.shear_without_links(**deck, rho=0) / 360),
        ],
        "Concrete Centre worked examples, 4.1.6": [
            Value("(6.8), mm²/mm: 164.5 kN, d 392, cot θ 2.5", "0.429", links),
            Value("(9.5N), mm²/mm: C30, 300 wide", "0.263", 300 * ec2.least_links(fck=30, fyk=500)),
            Value("(6.9) over z, MPa", "3.64", strut),
        ],
        "European Concrete Platform, 6.4 and 7.5": [
            Value("(6.8), kN: 226 mm² at 150, z 500, 391 MPa, cot θ 1.29", "380", carried),
            Value("(7.8), mm: C33, h 500, c 50, Ø26, m 600, 5310 mm²/m", "0.3", _bent_width(5.310)),
            Value("With 6903 mm²/m", "0.2", _bent_width(6.903)),
            Value("With 11 151 mm²/m", "0.1", _bent_width(11.151)),
        ],
        "code_aster, tests ssls134a and c": [
            Value(
                "Bars of both faces, mm²/m: C35, h 200, d 160, m 150",
                "2528.5",
                _bars("C35/45", 40, 150),
            ),
            Value("With m 260", "5740.7", _bars("C35/45", 40, 260)),
            Value("With m 380", "10364.1", _bars("C35/45", 40, 380)),
            Value("With m 380, n −4500", "10332.1", _bars("C35/45", 40, 380, -4500)),
            Value(
                "Concrete's stress, MPa: m 100, 4018.1 mm²/m",
                "15.75",
                float(cracked(100e3, 4.0181, 160, 21).sigma_c),
            ),
            Value("(7.8), mm: n 1000, Ø25, 2476.2 mm²/m a face", "0.15", tie_width(k2=1)),
        ],
    }
