<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="AtomReader" label="Atom Reader" class="vtkAtomReader">
      <Documentation short_help="Reads LAMMPS dumps, extended XYZ files and PDB files.">
        Each frame or model is a time step of points, with their columns and their box. Only the
        frame that is shown is in memory.
      </Documentation>

      <StringVectorProperty name="FileName" label="File Name" command="AddFileName"
        clean_command="ClearFileNames" repeat_command="1" number_of_elements="0" animateable="0"
        panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file, or a series of files whose frames follow each other.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>
          A dump's own steps if they rise, and otherwise the frames' numbers from 0.
        </Documentation>
      </DoubleVectorProperty>

      <Hints>
        <ReaderFactory extensions="dump lammpstrj xyz extxyz pdb ent"
          file_description="Atoms for Power Cells"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
