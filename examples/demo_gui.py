"""Sets up the demo in ParaView's window, with a view for each problem. ./run gui runs it."""

from paraview import simple

import scenes

left = simple.GetActiveViewOrCreate("RenderView")
layout = simple.GetLayout(left)
layout.SplitHorizontal(0, 0.5)
right = simple.CreateRenderView()
simple.AssignViewToLayout(view=right, layout=layout, hint=2)
simple.RenderAllViews()

scenes.show_brain(scenes.solve_brain(), right)
france = scenes.solve_france()
scenes.show_france(france, left)
# The views are half as wide as the demo's pictures.
left.CameraParallelScale *= 1.5
right.CameraViewAngle *= 1.4
simple.SetActiveView(left)
simple.SetActiveSource(france)
simple.RenderAllViews()
