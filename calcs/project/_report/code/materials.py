"""Worked steps for the materials, which every point shares."""

from calcs import ec2
from calcs.display._sheet import Sheet, Term
from calcs.display._worked._method import EC2
from calcs.ec2._materials import NORMAL, STEEL_MODULUS
from calcs.project._run import Run

_TABLE = f"{EC2}, Table 3.1"
_FACTORS = "For lasting load, ribbed bars, cover and bond; (7.9) and (7.11) show them as numbers"


def work(s: Sheet, run: Run) -> None:
    options = run.options
    rules = run._model.rules
    high = rules.fck > NORMAL
    with s.in_millimetres():
        s.given(f"{options.concrete}; {options.steel}", "stress", f_ck=rules.fck, f_yk=rules.fyk)
        s.given("The bars' modulus", "modulus", f"{EC2}, 3.2.7(4)", E_s=STEEL_MODULUS)
        factors = {name: getattr(options, name) for name in ("alpha_cc", "gamma_c", "gamma_s")}
        s.given("Factors", "", **factors)
        formula = "f_cd = alpha_cc * f_ck / gamma_c"
        s.step("Concrete", formula, options.fcd, "stress", f"{EC2}, (3.15)")
        s.step("Bars and links", "f_yd = f_yk / gamma_s", options.fyd, "stress", f"{EC2}, 3.2.7")
        formula = "nu = 0.6 * (1 - f_ck / 250)"
        s.step("Cracked concrete's share", formula, ec2.nu(rules.fck), "", f"{EC2}, (6.6N)")
        formula = "2.12 * ln(1 + (f_ck + 8) / 10)" if high else "0.3 * f_ck**(2 / 3)"
        s.step("Tensile strength", f"f_ctm = {formula}", ec2.fctm(rules.fck), "stress", _TABLE)
        formula = "E_cm = 22000 * ((f_ck + 8) / 10)**0.3"
        s.step("Modulus", formula, ec2.ecm(rules.fck), "modulus", _TABLE)
        strains = {"epsilon_c2": ec2.eps_c2(rules.fck), "epsilon_cu2": ec2.eps_cu2(rules.fck)}
        law = {name: Term(float(strain), "strain") for name, strain in strains.items()}
        s.found("The parabola", law | {"n": Term(float(ec2.exponent(rules.fck)), "")}, _TABLE)
        block = {"lam_b": ec2.block_depth(rules.fck), "eta": ec2.block_strength(rules.fck)}
        s.given("The stress block's depth and stress, as shares", "", f"{EC2}, 3.1.7(3)", **block)
        if run._cases.service is not None:
            factors = {"k_t": 0.4, "k_1": 0.8, "k_3": 3.4, "k_4": 0.425}
            s.given(_FACTORS, "", f"{EC2}, 7.3.4", **factors)
            s.given("Creep coefficient", "", phi_c=rules.creep)
            formula = "E_c = E_cm / (1 + phi_c)"
            s.step("Modulus under a lasting load", formula, rules.modulus, "modulus")


def let(s: Sheet, run: Run) -> None:
    """Name the same values on a later sheet, without showing them again."""
    earlier = Sheet(s.units, s.scales)
    work(earlier, run)
    s.terms |= earlier.terms
