"""The commands under `predict`."""

from collections.abc import Callable
from typing import Annotated

import typer

from thermodb.cli.options import (
    Components,
    Db,
    Format,
    Pressure,
    Style,
    Temperature,
    TemperatureForm,
    Text,
    Vapour,
    fields_of,
    option,
    settings,
    workspace,
)
from thermodb.cli.output import emit

app = typer.Typer(help="Predict from a stored fit or from given parameters.", no_args_is_help=True)

Fits = Annotated[
    list[int] | None,
    option("A stored fit; or one for each binary of a mixture.", "--fit", metavar="ID"),
]
Model = Annotated[Text, option("A model instead of a fit, with -c and --param.", metavar="NAME")]
Params = Annotated[
    list[str] | None,
    option("Such as tau12=0.87, b12=620, or the energy E12=5150.", "--param", metavar="KEY=VALUE"),
]
EnergyUnit = Annotated[
    Text, option("Of E12, E21, ...: J/mol, kJ/mol, cal/mol or K.", metavar="UNIT")
]
Alpha = Annotated[Text, option("NRTL's alpha for all pairs.")]

_PREDICTIONS = {
    "gamma": "Activity coefficients: one row for each component.",
    "split": "The stable liquids of a feed, found without a guess: one row for each phase.",
    "bubble": "The bubble point of a liquid, at the given temperature or pressure.",
    "dew": "The dew point of a vapour, at the given temperature or pressure.",
    "azeotrope": "Every homogeneous azeotrope, at the given temperature or pressure.",
}


def _command(what: str) -> Callable[..., None]:
    def command(
        fit: Fits = None,
        model: Model = None,
        components: Components = None,
        params: Params = None,
        energy_unit: EnergyUnit = None,
        temperature_form: TemperatureForm = None,
        alpha: Alpha = None,
        x: Annotated[
            list[str] | None,
            option("Mole fractions, such as 0.2,0.3,0.5; may be repeated.", "--x", "--y"),
        ] = None,
        temperature: Temperature = None,
        pressure: Pressure = None,
        vapour: Vapour = None,
        db: Db = None,
        style: Format = Style.table,
    ) -> None:
        given = locals() | {"parameters": settings(params)}
        from thermodb.workflows.liquids import LiquidOptions
        from thermodb.workflows.predicting import Conditions, predict

        liquid, conditions = fields_of(LiquidOptions, given), fields_of(Conditions, given)
        emit(predict(workspace(db), what, liquid, conditions), style)

    return command


for _what, _help in _PREDICTIONS.items():
    app.command(_what, help=_help)(_command(_what))


@app.command()
def colligative(
    solvent: Annotated[str, option("The solvent.", "--component", "-c", metavar="NAME")],
    x: Annotated[float, option("Its mole fraction, counting every dissolved particle.", "--x")],
    elevation: Annotated[float | None, option("Of the normal boiling point, in K.")] = None,
    depression: Annotated[float | None, option("Of the freezing point, in K.")] = None,
    osmotic_pressure: Annotated[Text, option("With its unit; needs --temperature.")] = None,
    temperature: Temperature = None,
    db: Db = None,
    style: Format = Style.table,
) -> None:
    """A solvent's activity coefficient from a colligative measurement."""
    from thermodb.workflows.colligative import solvent_activity

    measured = (elevation, depression, osmotic_pressure, temperature)
    emit(solvent_activity(workspace(db), solvent, x, *measured), style)
