"""Worked steps for the cracked section in service: its strains, and that they balance the load."""

from functools import partial

import numpy as np
from markupsafe import Markup

from calcs._code.job import Job
from calcs._code.service import TRACE
from calcs.display._maths import mathml
from calcs.display._sheet import Sheet
from calcs.display._worked import balance
from calcs.display._worked.state import LAYERS, is_plain
from calcs.ec2._materials import STEEL_MODULUS
from calcs.tensor import from_principal, principal
from calcs.typing import Array


def normal(angle: str, level: str) -> str:
    """The formula of the strain in a direction, at a level."""
    x, y, xy = (f"(epsilon_{p} + kappa_{p} * {level} / h)" for p in ("x", "y", "xy"))
    return f"{x} * cos({angle})**2 + {y} * sin({angle})**2 + {xy} * sin({angle}) * cos({angle})"


def _stresses(modulus: float, strain: Array, z: Array) -> Array:
    x, y, shear = strain[:3, None] + strain[3:, None] * z
    first, second, angle = principal(x, y, shear / 2)
    shortening = from_principal(np.minimum(first, 0), np.minimum(second, 0), angle)
    return modulus * np.column_stack(shortening)


def work(s: Sheet, job: Job, areas: Array, strain: Array, bar_strain: Array, load: Array) -> None:
    """Put the six strains, and each layer's strain and stress, on the sheet."""
    h = job.section.h[0]
    parts = ("x", "y", "xy")
    middle = {f"epsilon_{p}": value for p, value in zip(parts, strain[:3], strict=True)}
    change = {f"kappa_{p}": h * value for p, value in zip(parts, strain[3:], strict=True)}
    s.given(
        "Strains at the mid-plane; xy is the shear strain γ", "strain", "by iteration", **middle
    )
    s.given("Their change from top to bottom", "strain", "by iteration", **change)
    plain = is_plain(job.points.angles[0])
    for (layer, words), area, value in zip(LAYERS.items(), areas, bar_strain, strict=True):
        along = layer[0]
        formula = f"epsilon_{along} + kappa_{along} * z_{layer} / h"
        formula = formula if plain else normal(f"alpha_{along}", f"z_{layer}")
        s.step(words, f"epsilon_s{layer} = {formula}", value, "strain")
        if area:
            s.derive("", f"sigma_s{layer} = E_s * epsilon_s{layer}", "stress")
    s.say(
        Markup("The concrete's stress is {} times each principal shortening.").format(mathml("E_c"))
    )
    forces = np.maximum(areas, TRACE) * STEEL_MODULUS * bar_strain
    section = job.section._mapped(lambda values: values[0])
    balance.work(s, section, partial(_stresses, job.rules.modulus, strain), forces, load)
