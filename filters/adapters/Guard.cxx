#include "adapters/Guard.h"

#include "support/Error.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>

#include <chrono>
#include <utility>

namespace powercells {
namespace {

Execution::Observer observerFor(vtkAlgorithm* algorithm) {
  const auto showProgress = [algorithm](double fraction, const std::string& stage) {
    algorithm->SetProgressText(stage.c_str());
    algorithm->UpdateProgress(std::max(fraction, algorithm->GetProgress()));
  };
  // An application sees the user's wish to abort only while it handles progress.
  using Clock = std::chrono::steady_clock;
  const auto wantsAbort = [algorithm,
                           lastShown = std::make_shared<Clock::time_point>(Clock::now())] {
    if (Clock::now() - *lastShown > std::chrono::milliseconds(200)) {
      algorithm->UpdateProgress(algorithm->GetProgress());
      *lastShown = Clock::now();
    }
    return algorithm->CheckAbort();
  };
  return {wantsAbort, showProgress};
}

} // namespace

void runGuarded(vtkAlgorithm* algorithm, int threads, bool& wasAborted,
                vtkInformationVector* outputs,
                const std::function<void(const Execution&, Warnings&)>& work) {
  // VTK leaves the flag set after an abort, which would stop every later run too.
  if (std::exchange(wasAborted, false)) {
    algorithm->AbortExecute = 0;
  }
  algorithm->SetProgressText("");
  try {
    if (threads < 0) {
      throw InputError("Number Of Threads is ", threads, ". Give a positive number, or 0 for all.");
    }
    Warnings warnings;
    work(Execution(threads, observerFor(algorithm)), warnings);
    for (const std::string& warning : warnings) {
      vtkWarningWithObjectMacro(algorithm, << warning);
    }
    return;
  } catch (const Aborted&) {
    // An output that is marked as aborted would be computed again at once.
    wasAborted = algorithm->GetAbortExecute() != 0;
    algorithm->SetAbortOutput(!wasAborted);
  } catch (const std::bad_alloc&) {
    vtkErrorWithObjectMacro(algorithm,
                            "There is not enough memory. Use fewer seeds or a smaller image.");
  } catch (const std::exception& error) {
    vtkErrorWithObjectMacro(algorithm, << error.what());
  }
  for (int port = 0; port < algorithm->GetNumberOfOutputPorts(); ++port) {
    vtkDataObject::GetData(outputs, port)->Initialize();
  }
}

void checkRange(const char* label, double value, double lowest, double highest) {
  if (!(value >= lowest && value <= highest)) {
    throw InputError(label, " is ", value, ". Give a number from ", lowest, " to ", highest, ".");
  }
}

} // namespace powercells
