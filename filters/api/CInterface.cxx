#include "powercells.h"

#include "data/Arrays.h"
#include "settings/Settings.h"
#include "support/Error.h"

#include <cassert>
#include <chrono>
#include <list>
#include <map>
#include <utility>

struct powercells_job {
  std::shared_ptr<void> options;
  std::vector<powercells::Setting> settings;
  std::optional<powercells::Input> input;
  /// All by their names. Those but the first are among the options.
  std::map<std::string, std::optional<powercells::Input>*> inputs{{"Input", &input}};
  /// Of all inputs. Arrays go to the last, which is one of the open input's.
  std::vector<std::shared_ptr<powercells::Data>> blocks;
  powercells::Input* openInput = nullptr;
  powercells::Context context;
  std::function<std::vector<powercells::Data>(const powercells::Input&)> run;
  std::string answer;
};

struct powercells_result {
  std::vector<powercells::Data> outputs;
  /// For what has been handed out.
  std::list<powercells::Array> arrays{};
  std::list<std::vector<const char*>> texts{};
};

namespace powercells {
namespace {

static_assert(POWERCELLS_TEXT == int(Type::Text) &&
              POWERCELLS_STRUCTURED_GRID == int(Data::Kind::StructuredGrid));

std::vector<Data> outputsOf(Diagram diagram) {
  return {std::move(diagram.cells), std::move(diagram.generators), std::move(diagram.history)};
}

std::vector<Data> outputsOf(Data data) {
  return {std::move(data)};
}

std::vector<Data> outputsOf(const std::vector<Arrays>& labels) {
  std::vector<Data> tables(labels.size());
  std::transform(labels.begin(), labels.end(), tables.begin(), Data::table);
  return tables;
}

template <typename Result, typename Options>
powercells_job* newJob(Result (*filter)(const Input&, const Options&, const Context&)) {
  auto job = std::make_unique<powercells_job>();
  const auto options = std::make_shared<Options>();
  job->options = options;
  job->settings = settingsOf(*options);
  if constexpr (std::is_base_of_v<SeedOptions, Options>) {
    job->inputs["Seeds"] = &options->Seeds;
  }
  if constexpr (std::is_base_of_v<DiagramOptions, Options>) {
    job->inputs["Domain"] = &options->Domain;
    job->inputs["Friction"] = &options->Friction;
  }
  if constexpr (std::is_base_of_v<IterationOptions, Options>) {
    job->inputs["FixedSeeds"] = &options->FixedSeeds;
  }
  if constexpr (std::is_base_of_v<CentroidalOptions, Options>) {
    job->inputs["Candidates"] = &options->Candidates;
  }
  job->run = [=, &context = job->context](const Input& input) {
    return outputsOf(filter(input, *options, context));
  };
  return job.release();
}

template <typename Options, Data (*Make)(const Options&, const Context&)>
Data withNoInput(const Input& /*input*/, const Options& options, const Context& context) {
  return Make(options, context);
}

Data savedAsGeoJson(const Input& input, const WriterOptions& options, const Context& context) {
  saveGeoJson(input, options, context);
  return {};
}

/// An image with no arrays, since a pipeline must know its extent before it runs.
Data outlineOfVoxels(const Input& cells, const VoxelOptions& options, const Context& /*context*/) {
  Data image;
  image.kind = Data::Kind::Image;
  image.extent = extentOfVoxels(cells, options.Dimensions);
  return image;
}

powercells_job* newJob(std::string_view name) {
  const std::map<std::string_view, powercells_job* (*)()> makers{
      {"PowerDiagram", [] { return newJob(powerDiagram); }},
      {"CentroidalPowerDiagram", [] { return newJob(centroidalPowerDiagram); }},
      {"PrescribedMassDiagram", [] { return newJob(prescribedMassDiagram); }},
      {"FittedPowerDiagram", [] { return newJob(fittedPowerDiagram); }},
      {"PowerCellLabels", [] { return newJob(powerCellLabels); }},
      {"PowerCellVoxels", [] { return newJob(powerCellVoxels); }},
      {"ExtentOfVoxels", [] { return newJob(outlineOfVoxels); }},
      {"FiniteVolumes", [] { return newJob(finiteVolumes); }},
      {"LatticeSeeds", [] { return newJob(withNoInput<LatticeOptions, latticeSeeds>); }},
      {"AtomReader", [] { return newJob(withNoInput<ReaderOptions, readAtoms>); }},
      {"PowerCellsGeoJSONWriter", [] { return newJob(savedAsGeoJson); }}};
  return makers.count(name) > 0 ? makers.at(name)() : nullptr;
}

/// No exception may reach a caller in C.
template <typename Work>
int statusOf(powercells_job* job, const Work& work) {
  try {
    work();
    return POWERCELLS_OK;
  } catch (const Cancelled&) {
    return POWERCELLS_CANCELLED;
  } catch (const std::exception& error) {
    job->answer = spelled(error.what(), job->context);
    return POWERCELLS_ERROR;
  }
}

std::optional<Input>& inputNamed(powercells_job* job, const char* name) {
  if (job->inputs.count(name) == 0) {
    throw InputError("The filter has no input \"", name, "\".");
  }
  return *job->inputs[name];
}

Array viewOf(const powercells_array& given) {
  if (given.type < 0 || given.type > POWERCELLS_TEXT || given.rows < 0 || given.width < 1 ||
      (given.values == nullptr && given.rows > 0)) {
    throw InputError("An array needs a type, its rows, a width of at least 1, and values.");
  }
  Array array(given.name != nullptr ? given.name : "", static_cast<const char*>(given.values),
              given.rows, given.width);
  array.type = static_cast<Type>(given.type);
  if (const auto* texts = static_cast<const char* const*>(given.values); array.isText()) {
    array = {array.name, Names(texts, texts + array.size()), array.width};
  }
  array.role = given.role == 1 ? Array::Role::Scalars : Array::Role::None;
  array.tag = given.tag;
  if (given.component_names != nullptr) {
    array.componentNames.assign(given.component_names, given.component_names + given.width);
  }
  for (std::ptrdiff_t k = 0; k < given.palette_size; ++k) {
    std::copy_n(given.palette + 4 * k, 4, array.palette.emplace_back().begin());
  }
  return array;
}

template <typename Numbers>
bool setFrom(const Array& array, const char* name, Numbers& numbers) {
  if (array.name == name && array.size() != count(numbers)) {
    throw InputError("The array \"", name, "\" needs ", numbers.size(), " numbers.");
  }
  for (int k = 0; array.name == name && k < count(numbers); ++k) {
    numbers[k] = static_cast<typename Numbers::value_type>(array[k]);
  }
  return array.name == name;
}

/// Returns false if the array says nothing of the input as a whole.
bool describe(const Array& array, Input& input) {
  const auto set = [&](const char* name, auto& member) {
    using Member = std::decay_t<decltype(member)>;
    if (array.name != name || array.size() != 1) {
      return false;
    }
    if constexpr (std::is_arithmetic_v<Member>) {
      member = static_cast<Member>(array.isText() ? 0 : std::clamp(array[0], 0.0, 2e9));
    } else {
      member = textAt(array, 0);
    }
    return true;
  };
  if (set("coordinateSystem", input.coordinateSystem) ||
      set("blocksAreFeatures", input.blocksAreFeatures) ||
      set("hasBeenTransformed", input.hasBeenTransformed)) {
    return true;
  }
  TextFile file = input.file.value_or(TextFile());
  if (bool hasChanged = false; set("hasChanged", hasChanged)) {
    file.hasChanged = [hasChanged] { return hasChanged; };
  } else if (Text quote; set("quote", quote)) {
    file.dialect.quote = quote[0];
  } else if (!set("path", file.path) && !set("hasHeader", file.hasHeader) &&
             !set("detectsNumbers", file.detectsNumbers) && !set("mostRows", file.mostRows) &&
             !set("skippedLines", file.skippedLines) &&
             !set("delimiters", file.dialect.delimiters) &&
             !set("mergesDelimiters", file.dialect.mergesDelimiters) &&
             !set("commentMarks", file.dialect.commentMarks)) {
    return false;
  }
  input.file = file;
  return true;
}

void addToStructure(const Array& array, Data& block, Input& input) {
  for (const auto& [name, member] : structureArrays) {
    if (array.name == name) {
      block.*member = array;
      block.listsFacesApart = block.faceOffsets.rows > 0;
      return;
    }
  }
  if (!setFrom(array, "extent", block.extent) && !setFrom(array, "origin", block.origin) &&
      !setFrom(array, "spacing", block.spacing) && !setFrom(array, "direction", block.direction) &&
      !describe(array, input)) {
    throw InputError("The structure of a block has no array \"", array.name, "\".");
  }
}

Arrays structureOf(const Data& data) {
  if (data.kind == Data::Kind::Image) {
    return {{"extent", data.extent.data(), 6},
            {"origin", data.origin.data(), 3},
            {"spacing", data.spacing.data(), 3},
            {"direction", data.direction.data(), 9}};
  }
  Arrays arrays;
  for (const auto& [name, member] : structureArrays) {
    arrays.push_back(data.*member);
    arrays.back().name = name;
  }
  return arrays;
}

Arrays& arraysAt(int place, Data& data) {
  return place == POWERCELLS_POINT_ARRAYS  ? data.pointArrays
         : place == POWERCELLS_CELL_ARRAYS ? data.cellArrays
                                           : data.fields;
}

void connect(const powercells_context& own, powercells_job& job) {
  using Clock = std::chrono::steady_clock;
  const auto nextAsking = std::make_shared<Clock::time_point>();
  Context& context = job.context;
  context = {{}, {}, {}, context.spell, {}, own.lists_faces_apart != 0, nullptr, context.memory};
  if (own.show_progress != nullptr) {
    context.showProgress = [own, nextAsking](double fraction, const std::string& stage) {
      own.show_progress(own.user, fraction, stage.c_str());
      *nextAsking = {};
    };
  }
  // An interpreter may have to wait for its lock at each call.
  if (own.wants_abort != nullptr) {
    context.wantsAbort = [own, nextAsking] {
      if (Clock::now() < *nextAsking) {
        return false;
      }
      const bool wants = own.wants_abort(own.user) != 0;
      *nextAsking = Clock::now() + std::chrono::milliseconds(wants ? 0 : 50);
      return wants;
    };
  }
  if (own.warn != nullptr) {
    context.warn = [own](const std::string& words) { own.warn(own.user, words.c_str()); };
  }
  if (own.find_transform != nullptr && own.transform != nullptr) {
    context.transformBetween = [own](const std::string& from, const std::string& to) {
      const int found = own.find_transform(own.user, from.c_str(), to.c_str());
      return found < 0 ? Transform() : [own, found](double& x, double& y) {
        own.transform(own.user, found, &x, &y);
      };
    };
  }
  for (int k = 0; own.shape_functions != nullptr && k < count(job.blocks); ++k) {
    job.blocks[k]->shapeFunctions = [own, k](Id cell, const double* parameters, double* weights) {
      own.shape_functions(own.user, k, cell, parameters, weights);
    };
  }
}

} // namespace
} // namespace powercells

using namespace powercells;

const char* powercells_version() {
  return POWERCELLS_VERSION;
}

powercells_job* powercells_new(const char* filter, int spelling) try {
  powercells_job* job = newJob(filter);
  if (job != nullptr && spelling != POWERCELLS_AS_DECLARED) {
    job->context.spell = spelling == POWERCELLS_AS_LABELS ? labelOf : keywordOf;
  }
  return job;
} catch (const std::bad_alloc&) {
  return nullptr;
}

void powercells_delete(powercells_job* job) {
  delete job;
}

const char* powercells_describe(powercells_job* job) {
  statusOf(job, [&] { job->answer = jsonOf(job->settings); });
  return job->answer.c_str();
}

const char* powercells_error(const powercells_job* job) {
  return job->answer.c_str();
}

int powercells_set_numbers(powercells_job* job, const char* setting, const double* numbers,
                           int count) {
  return statusOf(job, [&] { named(setting, job->settings).set({numbers, numbers + count}); });
}

int powercells_set_texts(powercells_job* job, const char* setting, const char* const* texts,
                         int count) {
  return statusOf(job, [&] { named(setting, job->settings).setTexts({texts, texts + count}); });
}

int powercells_add_block(powercells_job* job, const char* input, int kind) {
  return statusOf(job, [&] {
    checkRange("The kind of block", kind, POWERCELLS_MESH, POWERCELLS_STRUCTURED_GRID);
    std::optional<Input>& all = inputNamed(job, input);
    job->openInput = all ? &*all : &all.emplace();
    job->openInput->blocks.push_back(job->blocks.emplace_back(std::make_shared<Data>()));
    job->blocks.back()->kind = static_cast<Data::Kind>(kind);
  });
}

int powercells_add_array(powercells_job* job, int place, const powercells_array* array) {
  return statusOf(job, [&] {
    if (job->blocks.empty()) {
      throw InputError("An array needs a block. Call powercells_add_block first.");
    }
    Data& block = *job->blocks.back();
    place == POWERCELLS_STRUCTURE ? addToStructure(viewOf(*array), block, *job->openInput)
                                  : arraysAt(place, block).push_back(viewOf(*array));
  });
}

int powercells_run(powercells_job* job, const powercells_context* context,
                   powercells_result** result) {
  *result = nullptr;
  const int status = statusOf(job, [&] {
    connect(context != nullptr ? *context : powercells_context{}, *job);
    *result = new powercells_result{job->run(job->input.value_or(Input()))};
  });
  for (const auto& [name, input] : job->inputs) {
    input->reset();
  }
  job->blocks.clear();
  return status;
}

void powercells_delete_result(powercells_result* result) {
  delete result;
}

int powercells_get_array(powercells_result* result, int output, int place, int index,
                         powercells_array* array) try {
  if (result == nullptr || output < 0 || output >= count(result->outputs)) {
    return 0;
  }
  Data& data = result->outputs[output];
  const Arrays structure = place == POWERCELLS_STRUCTURE ? structureOf(data) : Arrays();
  const Arrays& all = place == POWERCELLS_STRUCTURE ? structure : arraysAt(place, data);
  if (index < 0 || index >= count(all)) {
    return 0;
  }
  const Array& own = result->arrays.emplace_back(all[index]);
  assert(place == POWERCELLS_STRUCTURE || own.size() == 0 || own.values.use_count() > 0);
  const auto listed = [&](const Text* first, Id size) {
    std::vector<const char*>& texts = result->texts.emplace_back(size);
    std::transform(first, first + size, texts.begin(), [](auto& one) { return one.c_str(); });
    return texts.data();
  };
  *array = {own.name.c_str(),
            static_cast<int>(own.type),
            own.isText() ? listed(own.data<Text>(), own.size()) : own.values.get(),
            own.rows,
            own.width,
            static_cast<int>(own.role),
            own.tag,
            count(own.componentNames) == own.width ? listed(own.componentNames.data(), own.width)
                                                   : nullptr,
            nullptr,
            0};
  return 1;
} catch (const std::bad_alloc&) {
  return 0;
}
