# state file generated using paraview version 5.11.0
import paraview
paraview.compatibility.major = 5
paraview.compatibility.minor = 11

#### import the simple module from the paraview
from paraview.simple import *
#### disable automatic camera reset on 'Show'
paraview.simple._DisableFirstRenderCameraReset()

# ----------------------------------------------------------------
# setup the data processing pipelines
# ----------------------------------------------------------------

# create a new 'Box'
box = Box(registrationName='Box')
box.XLength = 7.0
box.YLength = 6.0
box.ZLength = 20.0
box.Center = [4.0, 4.0, 4.0]

# create a new 'Lattice Seeds'
lattice = LatticeSeeds(registrationName='Lattice')
lattice.Lattice = 'FCC'
lattice.Repeats = [1, 2, 1]
lattice.Bounds = [0.0, 8.0, 0.0, 8.0, 0.0, 8.0]
lattice.PositionNoise = 0.05
lattice.WeightNoise = 0.01
lattice.RandomSeed = 3

# create a new 'Wavelet'
image = Wavelet(registrationName='Image')
image.WholeExtent = [0, 8, 0, 8, 0, 8]
image.XMag = 1.0
image.YMag = 1.0
image.ZMag = 1.0
image.StandardDeviation = 1.0

# create a new 'Centroidal Power Diagram'
centroidal = CentroidalPowerDiagram(registrationName='Centroidal', Input=image,
    Domain=box,
    Seeds=lattice)
centroidal.CostFunction = 'Expression'
centroidal.Lambda = 10.0
centroidal.CostExpression = 'm^0.3'
centroidal.Method = 'Lloyd'
centroidal.MaximumIterations = 9
centroidal.ShowIteration = 5

# find source
centroidal_1 = FindSource('Centroidal')

# create a new 'Prescribed Mass Diagram'
masses = PrescribedMassDiagram(registrationName='Masses', Input=image,
    Domain=None,
    Seeds=OutputPort(centroidal_1,1))
masses.MassArray = 'Volume'
masses.CentroidalSteps = 2
masses.MassTolerance = 1e-12

# create a new 'Power Cell Labels'
labels = PowerCellLabels(registrationName='Labels', Input=image,
    Seeds=masses)
labels.Association = 'Points'
labels.CopyCellArrays = 1

# create a new 'Power Diagram'
faces = PowerDiagram(registrationName='Faces', Input=lattice,
    Domain=None,
    Seeds=None)
faces.DomainMode = 'Bounds'
faces.Bounds = [0.0, 8.0, 0.0, 8.0, 0.0, 8.0]
faces.CoordinateColumns = ['a', 'b']
faces.OutputType = 'Faces'

# create a new 'Power Diagram'
diagram = PowerDiagram(registrationName='Diagram', Input=image,
    Domain=None,
    Seeds=lattice)
diagram.DensityArray = ['POINTS', 'RTData']
diagram.InvertDensity = 1
diagram.Periodic = [1, 0, 1]
diagram.WrapPeriodicCells = 1
diagram.WeightArray = 'Weight'
diagram.CostFunction = 'Power Law'
diagram.Lambda = 2.0
diagram.Exponent = 0.4

# ----------------------------------------------------------------
# restore active source
SetActiveSource(labels)
# ----------------------------------------------------------------