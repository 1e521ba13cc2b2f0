"""A planner's jobs: clusters of points, capacities, crowding, reach and travel time."""

import numpy as np
import skfmm
from paraview import simple
from scipy import ndimage
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

from measuring import (THREADS, agree, diagram, harness, lloyd_step, public_file, quickest,
                       random_points, show, show_race, solve, timed)


def k_means():
    steps = 5
    for d in (2, 3):
        places = random_points(10**6, d)
        start = places[:1000]
        data = harness.points(places)
        settings = {"Seeds": harness.points(start), "PointsAreDensity": 1, "CostFunction": "None"}

        def with_scikit(algorithm, count):
            with threadpool_limits(THREADS):
                return timed(lambda: KMeans(1000, init=start, n_init=1, max_iter=count, tol=0,
                                            algorithm=algorithm).fit(places))

        peer = np.inf
        for algorithm in ("lloyd", "elkan"):
            (one, _), (more, theirs) = (with_scikit(algorithm, count) for count in (1, 1 + steps))
            peer = min(peer, (more - one) / steps)
        _, ours = solve(data, Method="Lloyd", MaximumIterations=1 + steps, Tolerance=0, **settings)
        agree(ours.Generator[:, :d], theirs.cluster_centers_, 1e-9, "centres")
        show_race(f"A step of k-means, 10⁶ points and 1000 clusters in {d}D", "scikit-learn", peer,
                  lloyd_step(data, 100, **settings)[0], at_least=5)


def capacities():
    """Each capacity is the one that binds on about half of the cells."""
    towns = harness.points(random_points(10**5, 2)**1.5)
    for name, data, shares, more in (
            ("France", harness.sample("france_population.vti"), 1.3, {}),
            ("a photograph", harness.sample("camera.png"), 1.11, {}),
            ("a square", harness.unit_box(2), 1.012, {}),
            ("10⁵ points", towns, 1.2, {"PointsAreDensity": 1})):
        most = shares * diagram(data, **more)[1].TotalMass / 1000
        free = bound = 0
        # The number of steps varies much from start to start.
        for seed in range(3):
            settings = {"NumberOfSeeds": 1000, "CostFunction": "None", "RandomSeed": seed, **more}
            free += solve(data, **settings)[0] / 3
            seconds, ours = solve(data, MaximumMass=most, **settings)
            bound += seconds / 3
            assert ours.Converged
            agree(ours.Mass.max() / most, 1, 1e-6, "the greatest mass")
        show(f"1000 cells on {name}, {np.mean(ours.Price > 0):.0%} of them full, against none",
             f"{bound:.3g} s, {free:.3g} s", bound / free, at_most=8 if more else 5)


def exact_counts():
    france = harness.sample("france_population.vti")
    border = harness.sample("france_border.vtp")
    for count in (13, 100, 1000):
        for rounds in (0, 4):
            settings = {"NumberOfSeeds": count, "AnnealingRounds": rounds, "Domain": border,
                        "DomainMode": "Shape", "CostFunction": "Entropy"}
            (once, _), (fitted, ours) = quickest(
                lambda: solve(france, **settings), lambda: solve(france, FitLambda=1, **settings),
                rounds=2)
            agree(len(set(ours.SeedId)), count, 0, "the number of cells")
            show(f"`FitLambda` for {count} cells in France, {rounds} annealing rounds, in solves",
                 f"{fitted:.3g} s, {once:.3g} s", fitted / once, at_most=5, unit="")


def crowding():
    for name, data in (("France", harness.sample("france_population.vti")),
                       ("a square", harness.unit_box(2)), ("a cube", harness.unit_box(3))):
        mean = diagram(data)[1].TotalMass / 1000

        def seconds(**cost):
            return np.mean([solve(data, NumberOfSeeds=1000, RandomSeed=seed, **cost)[0]
                            for seed in range(5)])

        def formula(text):
            return seconds(CostFunction="Expression", CostExpression=text.replace("M", f"{mean}"))

        for cost, own, concave in (
                ("m²", seconds(CostFunction="Power Law", Exponent=2),
                 seconds(CostFunction="Power Law")),
                ("a U-shaped cost", formula("sqrt(m/M) + 0.1 * (m/M)^2"), formula("sqrt(m/M)"))):
            show(f"1000 cells on {name} under {cost}, against a concave one",
                 f"{own:.3g} s, {concave:.3g} s", own / concave, at_most=5)


def travel_time():
    side, sites = 2048, random_points(1000, 2)
    noise = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(side, side)), 8)
    friction = np.exp(0.6 * noise / noise.std())
    level = np.ones((side, side))
    level[tuple((side * sites).astype(int).T)] = -1
    peer, _ = timed(lambda: skfmm.travel_time(level, 1 / friction, dx=1 / side))
    settings = {"Seeds": harness.points(sites), "Friction": harness.image(friction),
                "DistanceExponent": 1, "CostFunction": "None", "OutputType": "None"}
    # The first step starts with a march of its own.
    (one, _), (more, _) = (solve(harness.image(1 / friction), MaximumIterations=steps, **settings)
                           for steps in (1, 7))
    show("A step of 1000 sites on 2048² pixels of friction, in marchings by scikit-fmm",
         f"scikit-fmm {peer:.3g} s, ours {(more - one) / 6:.3g} s", (more - one) / 6 / peer,
         at_most=2, unit="")
    people, friction, sites = (public_file(f"valley_{name}")
                               for name in ("people.tif", "friction.tif", "sites.csv"))
    if people is not None:
        settings = {"Friction": friction, "FixedSeeds": sites, "ValuesAreTotals": 1,
                    "DistanceExponent": 1, "CostFunction": "None"}
        before = solve(people, NumberOfSeeds=0, **settings)[1]
        seconds, plan = solve(people, NumberOfSeeds=5, **settings)
        show("The mean minutes in the valley, with five new sites",
             f"from {before.TotalEnergy / before.TotalMass:.3g}, in {seconds:.3g} s",
             plan.TotalEnergy / plan.TotalMass, at_most=4.7, unit="")


def covering():
    people, border, sites = (public_file(f"kenya{name}")
                             for name in ("_people_utm.tif", ".geojson", "_hospitals.csv"))
    if people is None:
        return
    settings = {"Domain": border, "Reach": 15e3, "CostFunction": "None", "DistanceExponent": 8}
    old = solve(people, FixedSeeds=sites, NumberOfSeeds=0, **settings)[1]
    seconds, plan = solve(people, FixedSeeds=sites, NumberOfSeeds=20, **settings)
    # The map is in metres, and its values are for a square km.
    show("The millions newly within 15 km of 20 new hospitals in Kenya", f"{seconds:.3g} s",
         (plan.TotalMass - old.TotalMass) / 1e12, unit="")
    labels = simple.PowerCellLabels(Input=people, Seeds=simple.PowerDiagram(
        Input=people, Seeds=sites, **settings))
    rest = simple.Calculator(Input=labels, AttributeType="Cell Data", ResultArrayName="rest",
                             Function="Elevation * (SeedId < 0)")
    seconds, plan = solve(rest, NumberOfSeeds=20, NumberOfStarts=8, **settings)
    places = np.vstack([old.Generator, plan.Generator])
    both = diagram(people, Seeds=harness.points(np.unique(places, axis=0)), **settings)[1]
    show("The same, placed for those alone who are not served yet", f"{seconds:.3g} s",
         (both.TotalMass - old.TotalMass) / 1e12, at_least=2, unit="")


BENCHMARKS = (k_means, capacities, exact_counts, crowding, travel_time, covering)
