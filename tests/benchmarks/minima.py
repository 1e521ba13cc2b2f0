"""How low the minima are: the worst of five random seeds, beside the best known and other codes."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.spatial.distance import cdist
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

from measuring import (THREADS, harness, public_file, random_points, show, show_race, simple, solve,
                       timed)

ON_POINTS = {"PointsAreDensity": 1, "CostFunction": "None"}
# For 10, 50 and 100 cells, from the literature on the Weber problem and on k-means.
BEST_KNOWN = {("p654", 1): (115339.03, 29338.01, 16083.53),
              ("u1060", 1): (1249564.8, 453109.6, 282536.5),
              ("u1060", 2): (1.75484e9, 2.55509e8, 9.63178e7)}


def five(data, **settings):
    """The mean of the seconds, and the energies."""
    runs = [solve(data, RandomSeed=seed, **settings) for seed in range(5)]
    return np.mean([run[0] for run in runs]), np.array([run[1].TotalEnergy for run in runs])


def best_known():
    for (name, p), energies in BEST_KNOWN.items():
        data = public_file(f"{name}.csv")
        for count, best in zip((10, 50, 100), energies) if data else ():
            for rounds, most in ((0, 3), (10, 0.5)):
                (seconds, ours), (before, _) = (
                    five(data, NumberOfSeeds=count, DistanceExponent=p, AnnealingRounds=rounds,
                         Start=start, **ON_POINTS) for start in ("Greedy", "Random"))
                show(f"{name}, p = {p}, {count} cells, {rounds} rounds, above the best known",
                     f"{seconds:.2g} s; from random seeds {before:.2g} s",
                     100 * (ours.max() / best - 1), at_most=most, unit="%")


def kenya():
    people, border, hospitals = map(public_file, (
        "kenya_people_utm.tif", "kenya.geojson", "kenya_hospitals.csv"))
    if people:
        settings = {"Domain": border, "FixedSeeds": hospitals, "CostFunction": "None"}
        mass = solve(people, NumberOfSeeds=0, **settings)[1].TotalMass
        seconds, energies = five(people, NumberOfSeeds=20, **settings)
        show("Kenya, 20 sites beside 401: the mean squared distance", f"{seconds:.2g} s",
             energies.max() / mass / 1e6, at_most=214, unit=" km²")


def clusters():
    noise = 0.01 * np.random.default_rng(0).normal(size=(25, 200, 2))
    places = (np.mgrid[:5, :5].reshape(2, -1).T[:, None] + noise).reshape(-1, 2)
    least = np.sum((noise - noise.mean(axis=1, keepdims=True))**2)
    seconds, energies = five(harness.points(places), NumberOfSeeds=25, **ON_POINTS)
    show("25 tight clusters, against the least energy", f"{seconds:.2g} s",
         energies.max() / least, at_most=1.000001)

    places = random_points(10**5, 2)
    with threadpool_limits(THREADS):
        peer, theirs = timed(lambda: KMeans(1000, n_init=10, random_state=0).fit(places))
    seconds, energies = five(harness.points(places), NumberOfSeeds=1000, **ON_POINTS)
    show_race("k-means of 10⁵ points in 1000 clusters", "scikit-learn", peer, seconds, at_least=10)
    show("Its energy, against scikit-learn's best of ten", "", energies.max() / theirs.inertia_,
         at_most=1)


def with_highs(costs, count, near):
    """The p-median programme, in which a town may use only so many of the nearest candidates. That
    is far quicker than the whole one, and has its answer if they are enough."""
    towns, sites = costs.shape
    town, site = np.repeat(np.arange(towns), near), np.argsort(costs)[:, :near].ravel()
    pair = np.arange(len(town))

    def rows(row, column):
        return sparse.csr_matrix((np.ones(len(row)), (row, column)),
                                 shape=(row.max() + 1, len(pair) + sites))

    is_site = np.arange(len(pair) + sites) >= len(pair)
    rules = [LinearConstraint(rows(town, pair), 1, 1), LinearConstraint(is_site, count, count),
             LinearConstraint(rows(pair, pair) - rows(pair, len(pair) + site), -np.inf, 0)]
    prices = 1e3 * np.concatenate([costs[town, site], np.zeros(sites)])
    seconds, found = timed(lambda: milp(prices, constraints=rules, integrality=is_site,
                                        bounds=Bounds(0, 1)))
    return seconds, found.fun / 1e3


def candidates():
    """Half of the towns lie in clusters, and their people are log-normal."""
    for towns, listed, count, p, near in ((300, 300, 30, 1, 60), (1000, 1000, 100, 2, 50),
                                          (2000, 200, 20, 1, 50), (2000, 2000, 200, 1, 50),
                                          (2000, 2000, 200, 2, 50)):
        draw = np.random.default_rng(towns + listed)
        centres = draw.random((12, 2))
        places = np.where(draw.random((towns, 1)) < 0.5, draw.random((towns, 2)),
                          centres[draw.integers(12, size=towns)] + draw.normal(0, 0.05, (towns, 2)))
        people = np.exp(draw.normal(size=towns))
        peer, least = with_highs(people[:, None] * cdist(places, places[:listed])**p, count, near)
        seconds, energies = five(
            harness.points(places, people=people), Candidates=harness.points(places[:listed]),
            DensityArray=["POINTS", "people"], NumberOfSeeds=count, DistanceExponent=p, **ON_POINTS)
        title = f"{count} of {listed} candidates for {towns} towns, p = {p}"
        show_race(title, "HiGHS", peer, seconds, at_least=10)
        show("Its energy, above HiGHS's", "", 100 * (energies.max() / least - 1), at_most=0.1,
             unit="%")


def greedy_starts():
    for name, data in (("a square", simple.Plane()), ("a cube", simple.Box()), *(
            (name, harness.sample(name))
            for name in ("france_population.vti", "camera.png", "brain_mri.vti"))):
        for count in (100, 1000):
            (seconds, ours), (before, theirs) = (five(data, NumberOfSeeds=count, Start=start)
                                                 for start in ("Greedy", "Random"))
            show(f"{count} cells in {name}, against a random start",
                 f"{seconds:.2g} s, energy {ours.mean() / theirs.mean() - 1:+.2%}",
                 seconds / before, at_most=1.3)


BENCHMARKS = (best_known, kenya, clusters, candidates, greedy_starts)
