#pragma once

class vtkSMPVRepresentationProxy;
class vtkSMProxy;
class vtkSMSourceProxy;

namespace powercells {

/// The array that colours the cells best: Mass where it says something, and otherwise SeedId.
const char* arrayToColourBy(vtkSMSourceProxy* filter);

/// Gives the cells a light colour map of their own, on which dark outlines and generators show.
void colourCells(vtkSMPVRepresentationProxy* display, vtkSMProxy* view, const char* array);

/// Gives a map greys of its own, to lie under translucent cells. False if the display is not of a
/// flat map of some quantity. The mean tells whether a few peaks would leave the rest blank.
bool greyMap(vtkSMPVRepresentationProxy* display, vtkSMProxy* view, double mean);

/// Gives a display the colours that its array has everywhere else.
void shareColours(vtkSMPVRepresentationProxy* display, vtkSMProxy* view);

} // namespace powercells
