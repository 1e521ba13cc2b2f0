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
lattice.Repeats = [2, 2, 1]
lattice.PositionNoise = 0.1

# create a new 'Lattice Seeds'
nuclei = LatticeSeeds(registrationName='Nuclei')
nuclei.Repeats = [2, 2, 2]
nuclei.PositionNoise = 0.05

# create a new 'Box'
box = Box(registrationName='Box')
box.XLength = 2.0
box.YLength = 3.0
box.ZLength = 4.0

# create a new 'Prescribed Mass Diagram'
grains = PrescribedMassDiagram(registrationName='Grains', Input=nuclei,
    Domain=None,
    Seeds=None,
    FixedSeeds=None)
grains.DomainMode = 'Bounds'
grains.BoxTilt = [0.2, 0.0, -0.1]
grains.Periodic = [1, 1, 1]
grains.MinimumFaceArea = 0.002
grains.MassTolerance = 1e-11

# create a new 'Wavelet'
image = Wavelet(registrationName='Image')
image.WholeExtent = [-4, 4, -4, 4, -4, 4]
image.XMag = 1.0
image.YMag = 1.0
image.ZMag = 1.0
image.StandardDeviation = 1.0

# create a new 'Plane'
square = Plane(registrationName='Square')

# create a new 'Centroidal Power Diagram'
clusters = CentroidalPowerDiagram(registrationName='Clusters', Input=lattice,
    Domain=None,
    Seeds=None,
    FixedSeeds=None)
clusters.PointsAreDensity = 1
clusters.NumberOfSeeds = 1
clusters.FitLambda = 1

# create a new 'Power Diagram'
globe = PowerDiagram(registrationName='Globe', Input=square,
    Domain=None,
    Seeds=None)
globe.NumberOfSeeds = 9
globe.DistanceExponent = 1.5
globe.Geographic = 1
globe.CurveTolerance = 1e-11

# create a new 'Power Diagram'
known = PowerDiagram(registrationName='Known', Input=square,
    Domain=None,
    Seeds=None)
known.NumberOfSeeds = 7

# create a new 'Cell Centers'
centres = CellCenters(registrationName='Centres', Input=known)

# create a new 'Lattice Seeds'
sites = LatticeSeeds(registrationName='Sites')
sites.Repeats = [1, 1, 1]
sites.Bounds = [-3.0, 3.0, -3.0, 3.0, -3.0, 3.0]

# create a new 'Power Diagram'
simplices = PowerDiagram(registrationName='Simplices', Input=lattice,
    Domain=None,
    Seeds=None)
simplices.Periodic = [1, 1, 1]
simplices.OutputType = 'Simplices'

# create a new 'Prescribed Mass Diagram'
masses = PrescribedMassDiagram(registrationName='Masses', Input=box,
    Domain=None,
    Seeds=None,
    FixedSeeds=None)
masses.DomainMode = 'Surface'
masses.NumberOfSeeds = 20
masses.OutputType = 'Triangulation'
masses.CentroidalSteps = 2
masses.MassTolerance = 1e-12

# create a new 'Power Cell Voxels'
voxels = PowerCellVoxels(registrationName='Voxels', Input=grains)
voxels.Dimensions = [9, 8, 7]
voxels.CopyCellArrays = 1

# create a new 'Calculator'
field = Calculator(registrationName='Field', Input=image)
field.Function = 'max(0, 6 - coordsX * coordsY)'

# create a new 'Threshold'
mesh = Threshold(registrationName='Mesh', Input=field)
mesh.Scalars = ['POINTS', 'Result']
mesh.LowerThreshold = 3.0
mesh.UpperThreshold = 100.0

# create a new 'Centroidal Power Diagram'
centroidal = CentroidalPowerDiagram(registrationName='Centroidal', Input=mesh,
    Domain=None,
    Seeds=None,
    FixedSeeds=None)
centroidal.DensityArray = ['POINTS', 'Result']
centroidal.DomainMode = 'Shape'
centroidal.NumberOfSeeds = 12
centroidal.Method = 'Lloyd'
centroidal.MaximumIterations = 5
centroidal.KeepGeneratorsInside = 0
centroidal.TimeLimit = 600.0

# find source
centroidal_1 = FindSource('Centroidal')

# create a new 'Power Diagram'
faces = PowerDiagram(registrationName='Faces', Input=image,
    Domain=mesh,
    Seeds=OutputPort(centroidal_1,1))
faces.DomainMode = 'Shape'
faces.OutputType = 'Faces'

# create a new 'Power Cell Labels'
labels = PowerCellLabels(registrationName='Labels', Input=mesh,
    Seeds=centroidal)
labels.CopyCellArrays = 1

# create a new 'Power Diagram'
support = PowerDiagram(registrationName='Support', Input=field,
    Domain=None,
    Seeds=None)
support.DomainMode = 'Density Support'
support.NumberOfSeeds = 8

# create a new 'Centroidal Power Diagram'
plan = CentroidalPowerDiagram(registrationName='Plan', Input=field,
    Domain=None,
    Seeds=None,
    FixedSeeds=sites)
plan.ValuesAreTotals = 1
plan.NumberOfSeeds = 4
plan.CostFunction = 'Expression'
plan.CostExpression = 'sqrt(m) * (1 + s / 500)'
plan.SiteArray = ['POINTS', 'RTData']
plan.MeanArrays = ['RTData']
plan.MinimumMass = 750.0
plan.MaximumMass = 850.0
plan.Method = 'Lloyd'
plan.MaximumIterations = 3

# create a new 'PassArrays'
sizes = PassArrays(registrationName='Sizes', Input=centres)
sizes.PointDataArrays = ['Volume', 'Centroid']

# create a new 'Calculator'
measured = Calculator(registrationName='Measured', Input=sizes)
measured.CoordinateResults = 1
measured.Function = 'Centroid'

# create a new 'Prescribed Mass Diagram'
fitted = PrescribedMassDiagram(registrationName='Fitted', Input=square,
    Domain=None,
    Seeds=measured,
    FixedSeeds=None)
fitted.MassArray = 'Volume'
fitted.FitCentroids = 1
fitted.MassTolerance = 1e-09

# ----------------------------------------------------------------
# restore active source
SetActiveSource(globe)
# ----------------------------------------------------------------