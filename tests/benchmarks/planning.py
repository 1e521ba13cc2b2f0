"""A planner's jobs: clusters of points, capacities, and an exact number of cells."""

import numpy as np
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

from measuring import (THREADS, agree, diagram, harness, lloyd_step, quickest, random_points, show,
                       show_race, solve, timed)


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


BENCHMARKS = (k_means, capacities, exact_counts)
