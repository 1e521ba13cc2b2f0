"""Runs on each rank, and prints its seconds, its peak memory and the energy."""

from measuring import harness, simple, timed

volume = simple.Wavelet(WholeExtent=[-256, 255] * 3)
volume.UpdatePipeline()
cells = simple.CentroidalPowerDiagram(Input=volume, ClampNegativeDensity=1, NumberOfSeeds=1000,
                                      Method="Lloyd", MaximumIterations=10, NumberOfThreads=1)
seconds, _ = timed(cells.UpdatePipeline)
energy = harness.output(cells).GetFieldData().GetArray("TotalEnergy").GetValue(0)
print(f"rank: {seconds} {harness.status('VmHWM')} {energy};", flush=True)
