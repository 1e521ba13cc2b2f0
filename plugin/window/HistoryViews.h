#pragma once

class pqAnimationCue;
class pqRepresentation;
class pqView;

namespace powercells {

/// If this shows a solver's History in a chart: the energy and the residual, each on its own axis.
void chartHistory(pqRepresentation* display, pqView* view);

/// If this is a new track of Show Iteration: keyframes from the first iteration to the last.
void spanIterations(pqAnimationCue* track);

} // namespace powercells
