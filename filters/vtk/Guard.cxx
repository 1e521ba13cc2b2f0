#include "vtk/Guard.h"

#include "vtk/Conversion.h"
#include "vtk/Processes.h"
#include "vtkPowerCellsSettings.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtk_libproj.h>

#include <chrono>
#include <iomanip>
#include <utility>

namespace powercells {
namespace {

Transform transformByProj(const std::string& from, const std::string& to) {
  const std::shared_ptr<PJ_CONTEXT> context(proj_context_create(), proj_context_destroy);
  proj_log_func(context.get(), nullptr, [](void*, int, const char*) {});
  // Where that file is missing, PROJ keeps to its own search.
  proj_context_set_database_path(context.get(), POWERCELLS_PROJ_DATABASE, nullptr, nullptr);
  const auto owned = [context](PJ* made) {
    return std::shared_ptr<PJ>(made, [context](PJ* own) { proj_destroy(own); });
  };
  auto operation = owned(proj_create_crs_to_crs(context.get(), from.c_str(), to.c_str(), nullptr));
  if (operation) {
    operation = owned(proj_normalize_for_visualization(context.get(), operation.get()));
  }
  return !operation ? Transform() : [operation](double& x, double& y) {
    const PJ_XY found = proj_trans(operation.get(), PJ_FWD, proj_coord(x, y, 0, HUGE_VAL)).xy;
    x = found.x;
    y = found.y;
  };
}

void connect(vtkAlgorithm* algorithm, Context& context) {
  context.spell = labelOf;
  context.transformBetween = transformByProj;
  context.listsFacesApart = vtkListsFacesApart;
  context.showProgress = [algorithm](double fraction, const std::string& stage) {
    algorithm->SetProgressText(stage.c_str());
    algorithm->UpdateProgress(std::max(fraction, algorithm->GetProgress()));
  };
  // An application sees the user's wish to abort only while it handles progress.
  using Clock = std::chrono::steady_clock;
  context.wantsAbort = [algorithm, lastShown = std::make_shared<Clock::time_point>(Clock::now())] {
    if (Clock::now() - *lastShown > std::chrono::milliseconds(200)) {
      algorithm->UpdateProgress(algorithm->GetProgress());
      *lastShown = Clock::now();
    }
    return algorithm->CheckAbort();
  };
}

} // namespace

void runGuarded(vtkAlgorithm* algorithm, FilterState& state, vtkInformationVector* outputs,
                const std::function<void(Context&)>& work) {
  bool& wasAborted = state.wasAborted;
  // VTK leaves the flag set after an abort, which would stop every later run too.
  if (std::exchange(wasAborted, false)) {
    algorithm->AbortExecute = 0;
  }
  // A source is not run at all by processes that get no piece of it.
  const Processes processes(algorithm->GetNumberOfInputPorts() > 0);
  Names warnings;
  Context& context = state.context;
  connect(algorithm, context);
  context.warn = [&](const std::string& warning) { warnings.push_back(warning); };
  context.ranks = &processes;
  std::string error;
  bool hasFailed = true;
  bool othersKnow = false;
  try {
    work(context);
    hasFailed = false;
  } catch (const FailedElsewhere&) {
    othersKnow = true;
  } catch (const Cancelled&) {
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
    for (const std::string& warning : processes.own() == 0 ? warnings : Names()) {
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

void printSettings(std::ostream& os, vtkIndent indent, const std::vector<Setting>& settings) {
  for (const Setting& setting : settings) {
    os << indent << setting.name << ':' << (setting.text != nullptr ? ' ' + *setting.text : "");
    for (Id k = 0; k < setting.numbers.rows; ++k) {
      os << ' ' << setting.numbers[k];
    }
    for (const std::string& entry : setting.list != nullptr ? *setting.list : Names()) {
      os << ' ' << entry;
    }
    os << '\n';
  }
}

} // namespace powercells
