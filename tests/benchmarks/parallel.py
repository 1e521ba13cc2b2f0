"""What more MPI ranks gain, and what they exchange."""

import pathlib
import re
import subprocess

import numpy as np

import contestants
from measuring import agree, harness, quickest, say, show


def on_ranks(count, script, *arguments):
    """A row of the numbers that each rank prints."""
    command = [*harness.MPIRUN, str(count), "pvbatch", "--symmetric",
               pathlib.Path(__file__).with_name(script), *map(str, arguments)]
    printed = subprocess.check_output(command, text=True, env=harness.MPI_ENVIRONMENT)
    return np.array([row.split() for row in re.findall(r"rank: ([^;]+);", printed)], float)


def ranks():
    (one, alone, energy), (two, each, shared_energy) = (
        on_ranks(count, "one_rank.py").max(axis=0) for count in (1, 2))
    agree(shared_energy / energy, 1, 1e-9, "energy")
    work = "10 Lloyd steps, 512³ point data, 1000 cells: two ranks against one"
    show(f"{work}, speed", f"{one:.3g} s, {two:.3g} s", one / two, at_least=1.6)
    show(f"{work}, peak memory of each", f"{alone / 1e6:.0f} MB, {each / 1e6:.0f} MB",
         100 * each / alone, at_most=65, unit="%")


def divided_run(count, *arguments):
    """The slowest rank's seconds, and then the largest growth, the energy and the neighbours."""
    rows = on_ranks(count, "divided_rank.py", *arguments)
    return rows[:, 0].max(), (rows[:, 1].max(), rows[0, 2], rows[:, 3].sum())


def race_two_ranks(work, *arguments, at_least=None, rounds=3):
    (one, alone), (two, shared) = quickest(*(
        lambda count=count: divided_run(count, *arguments) for count in (1, 2)), rounds=rounds)
    agree(np.divide(shared[1:], alone[1:]), 1, 1e-9, "energy and neighbours")
    show(f"{work}: two ranks against one, speed", f"{one:.3g} s, {two:.3g} s", one / two, at_least)
    return alone


def divided_seeds():
    for arrival, where in (("spread", "spread over the ranks"), ("first", "all on one rank")):
        work = f"`PowerDiagram`, 2·10⁶ seeds, a fifth in a cluster, {where}"
        # A third of the time is the kernel's, for new pages, and that varies most.
        alone = race_two_ranks(work, 2_000_000, arrival, 0, at_least=1.7, rounds=5)
        _, shared = divided_run(8, 2_000_000, arrival, 0)
        agree(np.divide(shared[1:], alone[1:]), 1, 1e-9, "energy and neighbours")
        show(f"{work}: growth of the largest of 8 ranks against one",
             f"{alone[0] / 1e6:.0f} MB, {shared[0] / 1e6:.0f} MB", 100 * shared[0] / alone[0],
             at_most=19, unit="%")
    race_two_ranks("40 Lloyd steps, 3D, 200,000 seeds", 200_000, "spread", 40)


def block_counts():
    """Random seeds in a periodic cube, where every block has others on all sides."""
    names = ["partners", "messages", "bytes", "exchanges", "sums", "bytes in sums"]
    names = ["seeds", "ghosts", "rounds", *names, *(f"{name} of a Lloyd step" for name in names)]
    largest = {blocks: contestants.count_in_blocks(blocks, 30_000, steps).max(axis=0)
               for blocks, steps in ((8, 20), (27, 20), (64, 20), (216, 0))}
    for k, name in enumerate(names):
        # Below 27 blocks, a rank has fewer others than sides.
        is_level = not name.startswith(("seeds", "bytes in sums"))
        show(f"Most {name} of a rank, in 8, 27, 64 and 216 blocks: 64 against 27",
             ", ".join(f"{counts[k]:.6g}" for counts in largest.values() if counts[k] > 0),
             largest[64][k] / largest[27][k], at_most=1.5 if is_level else None)
    counts = contestants.count_in_blocks(8, 10**9 // 1024, 0).max(axis=0)
    say("| The most of a rank, in 8 blocks of 10⁹ / 1024 seeds | "
        + ", ".join(f"{value:.6g} {name}" for name, value in zip(names[:9], counts)) + " | | |")


BENCHMARKS = (ranks, divided_seeds, block_counts)
