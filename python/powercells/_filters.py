"""One function for each filter that makes cells."""

from __future__ import annotations

from typing import Any

from ._diagram import Diagram
from ._inputs import blocks_of
from ._job import settings_of
from ._keywords import property_of, run, with_keywords_of


def _solve(name: str, data: Any, keywords: dict[str, Any]) -> Diagram:
    titles = {own: property_of(own, name) for own in keywords}
    inputs, settings = {"Input": blocks_of(data, "input")}, {}
    for own, given in keywords.items():
        if titles[own] in settings_of(name):
            settings[titles[own]] = given
        elif given is not None:
            inputs[titles[own]] = blocks_of(given, own)
    return Diagram(run(name, inputs, settings).block, inputs, settings)


@with_keywords_of("PowerDiagram")
def power_diagram(input: Any, **keywords: Any) -> Diagram:
    """The power diagram of the seeds as they are. With equal weights it is the Voronoi diagram.

    The input is the seeds, or else a density or a shape in which seeds are given or drawn.

    >>> balls = powercells.points([[1, 1, 1], [3, 1, 1]], radius=[2, 0])
    >>> diagram = powercells.power_diagram(balls, domain=powercells.box([0, 0, 0], [4, 2, 2]),
    ...                                    weight_array="radius", weights_are_radii=True)
    >>> diagram.cells["Volume"].round(9).tolist()
    [12.0, 4.0]
    """
    return _solve("PowerDiagram", input, keywords)


@with_keywords_of("CentroidalPowerDiagram")
def centroidal_power_diagram(input: Any, **keywords: Any) -> Diagram:
    """Minimises the cost of the cells plus that of carrying the mass to their generators.

    With cost_function="None" the number of cells stays the same, and each generator ends at the
    centroid of its Voronoi cell.

    >>> strip = powercells.box([0, 0], [4, 1])
    >>> diagram = powercells.centroidal_power_diagram(strip, number_of_seeds=2,
    ...                                               cost_function="None")
    >>> sorted(diagram.cells["Generator"][:, 0].round(2).tolist())
    [1.0, 3.0]
    """
    return _solve("CentroidalPowerDiagram", input, keywords)


@with_keywords_of("PrescribedMassDiagram")
def prescribed_mass_diagram(input: Any, **keywords: Any) -> Diagram:
    """Finds the weights that give each cell a chosen mass: semi-discrete optimal transport.

    >>> seeds = powercells.points([[0.1, 0.5], [0.9, 0.5]], share=[1, 3])
    >>> diagram = powercells.prescribed_mass_diagram(powercells.box([0, 0], [1, 1]), seeds=seeds,
    ...                                              mass_array="share")
    >>> diagram.cells["Mass"].round(5).tolist()
    [0.25, 0.75]
    """
    return _solve("PrescribedMassDiagram", input, keywords)


@with_keywords_of("FittedPowerDiagram")
def fitted_power_diagram(input: Any, **keywords: Any) -> Diagram:
    """Finds a cell for each label of an image, so that as many voxels as it can lie in their own.

    >>> diagram = powercells.fitted_power_diagram(powercells.image([[4, 7, 7], [4, 7, 7]]))
    >>> diagram.cells["Label"].tolist(), diagram.fields["MatchedFraction"]
    ([4, 7], 1.0)
    """
    return _solve("FittedPowerDiagram", input, keywords)
