"""A design and a check, in stages: read, choose the cases, solve, tabulate, average, advise."""

from dataclasses import asdict

from calcs.project import _advice, _average, _cases, _eurocode, _implied, _output, _read, _solve
from calcs.project._arguments import CheckArguments, DesignArguments, Reading, record, takes
from calcs.project._options import Options
from calcs.project._results import Check, Design


@takes(DesignArguments)
def design(given: DesignArguments, reading: Reading) -> Design:
    """The four layers of steel that carry every load case at each point.

    Args:
        {options}
        **reading: Any other option of `calcs.io.read_forces`.

    Raises:
        calcs.io.InputError: A table or an option is faulty. It is a `ValueError`.
        RuntimeError: This is a forked process, and its parent had used polars.

    Examples:
        >>> from calcs import project
        >>> section = dict(thickness=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
        >>> forces = {"point": ["span"], "mx": [60.5], "my": [20], "mxy": [0]}
        >>> steel = project.design(forces, **section)
        >>> bool(steel), steel.steel.round(-1).tolist()
        (True, [[670.0, 230.0, 0.0, 0.0]])

        Separate cases are factored and added first:

        >>> forces = {"point": [1, 1], "case": ["G", "Q"], "mx": [30, 20]}
        >>> forces |= {"my": [0, 0], "mxy": [0, 0]}
        >>> factors = {"combination": ["ULS", "SLS"], "G": [1.35, 1], "Q": [1.5, 0.3]}
        >>> steel = project.design(forces, combinations=factors, sls="SLS", **section)
        >>> steel.point(0).cases, steel.point(0).forces.mx.tolist()
        (('ULS',), [70500.0])

        A class of concrete applies EN 1992-1-1. Here the limit on the cracks sets the x bars:

        >>> code = dict(thickness=250, axis_x=35, axis_y=47, concrete="C30/37", sls="SLS")
        >>> cracks = dict(diameter=12, crack_width=0.15)
        >>> steel = project.design(forces, combinations=factors, **code, **cracks)
        >>> steel.table.select("governs_asx_bot", "governs_asy_bot").row(0)
        ('cracks', 'minimum')
    """
    model = _read.model(given.forces, Options._of(given), reading, given.progress)
    _average.require_coordinates(model)
    cases = _cases.choose(model.table, given, reading, bool(model.options.concrete))
    _read.require_for_cracks(model, cases.service is not None)
    implied = _implied.check(model.table, cases.strength)
    solved = _solve.every_point(model, cases, given.progress)
    table = _output.steel(model, solved)
    table, averaged = _average.average(model, cases, table, solved)
    code = _eurocode.notes(model, cases, table)
    return Design(
        table=table,
        source=model.table,
        options=model.options,
        warnings=(
            *cases.warnings,
            *implied.warnings,
            *averaged.warnings,
            *code.warnings,
            *_advice.warnings(model, table),
        ),
        command=record("design", given, asdict(model.options), model.table),
        _model=model,
        _cases=cases,
        _facts=(*cases.facts, *code.facts, *implied.facts, *averaged.facts),
    )


@takes(CheckArguments)
def check(given: CheckArguments, reading: Reading) -> Check:
    """The utilisation of given bars at each point, under its worst load case.

    Give either `bars`, which may be a `Design`, or a uniform net.

    Args:
        {options}
        **reading: Any other option of `calcs.io.read_forces`.

    Raises:
        calcs.io.InputError: A table or an option is faulty. It is a `ValueError`.
        RuntimeError: This is a forked process, and its parent had used polars.

    Examples:
        >>> from calcs import project
        >>> section = dict(thickness=250, axis_x=35, axis_y=47, fcd=20, fyd=435)
        >>> forces = {"point": ["span", "column"], "mx": [60, -140], "my": [0, 0], "mxy": [0, 0]}
        >>> used = project.check(forces, net="12@100", **section)
        >>> bool(used), used.table["status"].to_list()
        (False, ['ok', 'over-utilised'])
    """
    net = _read.uniform_net(given)
    model = _read.model(given.forces, Options._of(given), reading, given.progress)
    if net is not None:
        model = _read.with_net(model, net, given)
    else:
        model = _read.with_bars(model, given, reading)
    cases = _cases.choose(model.table, given, reading, bool(model.options.concrete))
    _read.require_for_cracks(model, cases.service is not None)
    implied = _implied.check(model.table, cases.strength)
    solved = _solve.every_point(model, cases, given.progress)
    table = _output.utilisation(model, solved)
    code = _eurocode.notes(model, cases, table)
    return Check(
        table=table,
        source=model.table,
        options=model.options,
        warnings=(
            *cases.warnings,
            *implied.warnings,
            *code.warnings,
            *_advice.warnings(model, table),
        ),
        command=record("check", given, asdict(model.options), model.table),
        _model=model,
        _cases=cases,
        _facts=(*cases.facts, *code.facts, *implied.facts),
    )
