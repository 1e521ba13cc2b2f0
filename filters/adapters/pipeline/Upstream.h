#pragma once

class vtkAlgorithm;

// Some readers and filters change what data means without a word in the data itself.

namespace powercells {

/// The nearest algorithm of a class among a producer and its first inputs, or null. The search ends
/// at a diagram filter, whose output is new data.
vtkAlgorithm* upstreamOf(vtkAlgorithm* producer, const char* className);

/// Whether one of those algorithms moves, turns, scales or mirrors the points.
bool hasBeenTransformed(vtkAlgorithm* producer);

} // namespace powercells
