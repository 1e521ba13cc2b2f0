#include "adapters/pipeline/Guard.h"

#include "adapters/pipeline/Processes.h"
#include "support/Error.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>

#include <chrono>
#include <iomanip>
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
  // A source is not run at all by processes that get no piece of it.
  const Processes processes(algorithm->GetNumberOfInputPorts() > 0);
  Warnings warnings;
  std::string error;
  bool hasFailed = true;
  bool othersKnow = false;
  try {
    if (threads < 0) {
      throw InputError("Number Of Threads is ", threads, ". Give a positive number, or 0 for all.");
    }
    const int fair = processes.fairThreads();
    const Execution execution(threads > 0 ? threads : fair, observerFor(algorithm), processes);
    // ParaView heeds its Abort button only while the progress is at least 1%.
    execution.report(0.01, "Reading the input");
    work(execution, warnings);
    hasFailed = false;
  } catch (const FailedElsewhere&) {
    othersKnow = true;
  } catch (const Aborted&) {
    // An output that is marked as aborted would be computed again at once.
    wasAborted = algorithm->GetAbortExecute() != 0;
    algorithm->SetAbortOutput(!wasAborted);
  } catch (const std::bad_alloc&) {
    error = "There is not enough memory. Use fewer seeds or a smaller image.";
  } catch (const std::exception& failure) {
    error = failure.what();
  }
  algorithm->SetProgressText("");

  const int firstToFail = othersKnow ? -1 : processes.finish(hasFailed);
  if (firstToFail == processes.size()) {
    for (const std::string& warning : processes.own() == 0 ? warnings : Warnings()) {
      vtkWarningWithObjectMacro(algorithm, << warning);
    }
    return;
  }
  for (int port = 0; port < algorithm->GetNumberOfOutputPorts(); ++port) {
    vtkDataObject::GetData(outputs, port)->Initialize();
  }
  if (firstToFail == processes.own() && !error.empty()) {
    vtkErrorWithObjectMacro(algorithm, << error);
  } else if (firstToFail == processes.own() && processes.size() > 1) {
    vtkWarningWithObjectMacro(algorithm, << "Rank " << firstToFail
                                         << " was asked to abort, so all ranks have stopped.");
  }
}

void checkRange(const char* label, double value, double lowest, double highest) {
  if (!(value >= lowest && value <= highest)) {
    throw InputError(label, " is ", std::setprecision(10), value, ". Give a number from ", lowest,
                     " to ", highest, ".");
  }
}

} // namespace powercells
