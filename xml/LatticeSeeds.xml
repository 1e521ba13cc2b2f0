<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="LatticeSeeds" label="Lattice Seeds" class="vtkLatticeSeeds">
      <Documentation short_help="Seeds on a lattice, with optional noise.">
        Seeds on a lattice that tiles a box periodically, with optional Gaussian noise in their
        positions and weights. A periodic diagram of them takes that box by itself.
      </Documentation>

      <IntVectorProperty name="Lattice" label="Lattice"
        command="SetLattice" number_of_elements="1" default_values="3">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Triangular"/>
          <Entry value="1" text="Square"/>
          <Entry value="2" text="Simple Cubic"/>
          <Entry value="3" text="BCC"/>
          <Entry value="4" text="FCC"/>
          <Entry value="5" text="HCP"/>
          <Entry value="6" text="A15"/>
          <Entry value="7" text="C15"/>
          <Entry value="8" text="Diamond"/>
        </EnumerationDomain>
        <Documentation>
          Triangular and Square are 2D. They lie in the plane in which Bounds is flat, or else in
          that of its lowest z.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Repeats" label="Repeats"
        command="SetRepeats" number_of_elements="3" default_values="4 4 4">
        <IntRangeDomain name="range" min="1 1 1"/>
        <Documentation>
          The number of conventional unit cells along each axis. They are stretched to fill Bounds.
          Unstretched they are cubes, but 1 by sqrt(3) for Triangular, and 1 by sqrt(3) by sqrt(8/3)
          for HCP.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="Bounds" label="Bounds"
        command="SetBounds" number_of_elements="6" default_values="0 1 0 1 0 1">
        <Documentation>
          The minimum and maximum of x, y and z.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="PositionNoise" label="Position Noise"
        command="SetPositionNoise" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The standard deviation of each coordinate, in units of the mean spacing.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="WeightNoise" label="Weight Noise"
        command="SetWeightNoise" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The standard deviation of the array Weight, in units of the square of the mean spacing.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="RandomSeed" label="Random Seed"
        command="SetRandomSeed" number_of_elements="1" default_values="0">
        <Documentation>
          The same value gives the same noise.
        </Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="Power Cells" icon=":/PowerCells/LatticeSeeds.svg"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
