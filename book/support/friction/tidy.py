"""Arranging the chapter's expressions for the eye. Nothing here changes a value."""

import sympy as sp

_C, _S, _X = sp.symbols("C S X")
_LEVELS = sp.symbols("e_x e_y")


def _simplest_first(total: sp.Expr) -> list[sp.Expr]:
    def rank(term: sp.Expr) -> tuple[int, str]:
        return len(term.free_symbols), str(term.as_coeff_Mul()[1])

    return sorted(sp.Add.make_args(total), key=rank)


def _factors(expression: sp.Expr) -> list[sp.Expr]:
    """The factors, with 1 for C² + S², and each sum turned so that its simplest term is added."""
    factors = []
    for factor in sp.Mul.make_args(sp.factor(expression)):
        factor = factor.subs(_C**2 + _S**2, 1)
        if factor.is_Add and _simplest_first(factor)[0].could_extract_minus_sign():
            factors += [sp.Integer(-1), -factor]
        else:
            factors.append(factor)
    return factors


def factored(expression: sp.Expr) -> sp.Expr:
    """As `sympy.factor`, but with 1 - ξ in place of ξ - 1."""
    return sp.Mul(*_factors(expression))


def stacked(first: sp.Expr, second: sp.Expr) -> str:
    """LaTeX for a sum too wide for the page, as two lines of an aligned equation."""
    below = f"+ {sp.latex(second)}".replace("+ -", "-")
    return rf"{sp.latex(first)} \\ &\quad {below}"


def _bracketed(total: sp.Expr) -> str:
    """A sum in brackets, gathered by the levels of the bars if it holds them."""
    rest = total.subs(dict.fromkeys(_LEVELS, 0))
    gathered = [factored(level * total.coeff(level)) for level in _LEVELS]
    if rest == 0:
        return rf"\left[{sp.latex(sp.Add(*gathered))}\right]"
    ordered = sp.Add(*_simplest_first(total), evaluate=False)
    return rf"\left({sp.latex(ordered, order='none')}\right)"


def tidy(expression: sp.Expr) -> str:
    """LaTeX for a coefficient: the terms without X as one product, and those with X as another."""
    products = []
    for part in sp.expand(expression).as_independent(_X, as_Add=True):
        if part != 0:
            factors = _factors(part)
            front = sp.Mul(*(factor for factor in factors if not factor.is_Add))
            sums = [_bracketed(factor) for factor in factors if factor.is_Add]
            products.append(sp.latex(front) + "".join(sums))
    return " + ".join(products).replace("+ -", "-") or "0"
