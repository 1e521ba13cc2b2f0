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

# create a new 'Lattice Seeds'
lattice = LatticeSeeds(registrationName='Lattice')
lattice.Lattice = 'Square'
lattice.Repeats = [3, 3, 1]
lattice.Bounds = [0.0, 1.0, 0.0, 1.0, 0.0, 0.0]
lattice.PositionNoise = 0.2

# create a new 'Box'
box = Box(registrationName='Box')

# create a new 'Wavelet'
map = Wavelet(registrationName='Map')
map.WholeExtent = [-8, 8, -8, 8, 0, 0]

# create a new 'Power Diagram'
sizes = PowerDiagram(registrationName='Sizes', Input=map,
    Domain=None,
    Seeds=lattice,
    Friction=None)
sizes.ValuesAreSizes = 1
sizes.Geographic = 'No'

# create a new 'Power Diagram'
travel = PowerDiagram(registrationName='Travel', Input=map,
    Domain=None,
    Seeds=lattice,
    Friction=map)
travel.DensityArray = ['POINTS', 'RTData']
travel.DistanceExponent = 1.0
travel.FrictionArray = ['POINTS', 'RTData']

# create a new 'Plane'
square = Plane(registrationName='Square')
square.Origin = [0.0, 0.0, 0.0]
square.Point1 = [1.0, 0.0, 0.0]
square.Point2 = [0.0, 1.0, 0.0]
square.XResolution = 4
square.YResolution = 4

# create a new 'Centroidal Power Diagram'
sites = CentroidalPowerDiagram(registrationName='Sites', Input=square,
    Domain=None,
    Seeds=None,
    FixedSeeds=None,
    Candidates=lattice,
    Friction=None)
sites.NumberOfSeeds = 1
sites.CostFunction = 'None'
sites.Reach = 0.5

# create a new 'Atom Reader'
atoms = AtomReader(registrationName='Atoms', FileName=['tests/states/0.3.0.extxyz'])

# create a new 'Power Diagram'
balls = PowerDiagram(registrationName='Balls', Input=atoms,
    Domain=None,
    Seeds=None,
    Friction=None)
balls.WeightArray = 'radius'
balls.WeightsAreRadii = 1
balls.ProbeRadius = 0.1

# create a new 'Power Diagram'
indices = PowerDiagram(registrationName='Indices', Input=atoms,
    Domain=None,
    Seeds=None,
    Friction=None)
indices.OutputType = 'None'
indices.CountFaceEdges = 1

# create a new 'Prescribed Mass Diagram'
rolled = PrescribedMassDiagram(registrationName='Rolled', Input=square,
    Domain=None,
    Seeds=lattice,
    FixedSeeds=None,
    Friction=None)
rolled.AspectRatio = [2.0, 1.0, 1.0]
rolled.MinimumEdgeLength = 0.1
rolled.MassTolerance = 1e-11

# create a new 'Lattice Seeds'
nuclei = LatticeSeeds(registrationName='Nuclei')
nuclei.Lattice = 'FCC'
nuclei.Repeats = [1, 1, 1]
nuclei.Bounds = [-0.3, 0.7, -0.3, 0.7, -0.3, 0.7]
nuclei.PositionNoise = 0.05

# create a new 'Power Diagram'
surface = PowerDiagram(registrationName='Surface', Input=box,
    Domain=None,
    Seeds=nuclei,
    Friction=None)
surface.DomainMode = 'Surface'
surface.OutputType = 'Triangulation'
surface.FeatureAngle = 30.0

# create a new 'XML PolyData Reader'
stored = XMLPolyDataReader(registrationName='Stored', FileName=['tests/states/0.3.0.vtp'])
stored.PointArrayStatus = ['Mass', 'Energy', 'CostEnergy', 'TransportEnergy', 'Volume', 'Centroid', 'Weight', 'Generator', 'SeedId', 'NumberOfNeighbors', 'Label', 'Tensor']

# create a new 'Power Diagram'
tensors = PowerDiagram(registrationName='Tensors', Input=square,
    Domain=None,
    Seeds=stored,
    Friction=None)
tensors.CurveTolerance = 1e-07
tensors.TensorArray = 'Tensor'

# create a new 'Power Cell Voxels'
voxels = PowerCellVoxels(registrationName='Voxels', Input=tensors)
voxels.Dimensions = [30, 30, 1]

# create a new 'Fitted Power Diagram'
fitted = FittedPowerDiagram(registrationName='Fitted', Input=voxels)
fitted.LabelArray = ['CELLS', 'SeedId']
fitted.Anisotropic = 1

# ----------------------------------------------------------------
# restore active source
SetActiveSource(surface)
# ----------------------------------------------------------------