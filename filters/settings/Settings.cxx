#include "settings/Settings.h"

#include "support/Error.h"
#include "support/Json.h"

#include <cmath>
#include <iomanip>

namespace powercells {
namespace {

using Interval = std::optional<std::array<double, 2>>;
constexpr Interval any;

constexpr Interval within(double lowest, double highest) {
  return std::array{lowest, highest};
}

constexpr Interval from(double lowest) {
  return within(lowest, largestValue);
}

template <typename Member>
Setting settingOf(const char* name, Member& member, Interval range) {
  Setting setting{name, range};
  if constexpr (std::is_same_v<Member, Text>) {
    setting.text = &member;
  } else if constexpr (std::is_same_v<Member, ArrayName>) {
    setting.text = &member.name;
    setting.association = &member.association;
  } else if constexpr (std::is_same_v<Member, Names>) {
    setting.list = &member;
  } else if constexpr (std::is_class_v<Member>) {
    setting.numbers = {name, member.data(), static_cast<Id>(member.size())};
  } else if constexpr (std::is_enum_v<Member>) {
    setting.numbers = {name, reinterpret_cast<int*>(&member), 1};
    std::istringstream names(namesOf(member));
    for (std::string choice; std::getline(names >> std::ws, choice, ',');) {
      setting.choices.push_back(labelOf(choice));
    }
  } else {
    setting.numbers = {name, &member, 1};
  }
  if (setting.numbers.type == Type::Int32 && range) {
    (*setting.range)[1] = std::min<double>((*range)[1], largestInt);
  }
  return setting;
}

template <typename... Options>
bool has(std::string_view name) {
  const auto isAmong = [&](auto options) {
    const std::vector<Setting> all = settingsOf(options);
    return std::any_of(all.begin(), all.end(), [&](auto& one) { return one.name == name; });
  };
  return (isAmong(Options()) || ...);
}

InputError wrongChoice(const Setting& setting, const std::string& given) {
  std::string list;
  for (const std::string& choice : setting.choices) {
    list += (list.empty() ? "" : &choice == &setting.choices.back() ? " or " : ", ") + choice;
  }
  return InputError("`", setting.name, "` is ", given, ". Choose ", list, '.');
}

} // namespace

#define POWERCELLS_ROW(Type, Name, value, range) settingOf(#Name, options.Name, range),
#define POWERCELLS_CHOICE_ROW(Choices, Name, value) settingOf(#Name, options.Name, any),
#define POWERCELLS_ROWS(GROUP) POWERCELLS_##GROUP##_SETTINGS(POWERCELLS_ROW, POWERCELLS_CHOICE_ROW)

#define POWERCELLS_DIAGRAM_ROWS                                                                    \
  POWERCELLS_ROWS(COMMON) POWERCELLS_ROWS(SEED) POWERCELLS_ROWS(DIAGRAM)

std::vector<Setting> settingsOf(PowerDiagramOptions& options) {
  return {POWERCELLS_DIAGRAM_ROWS POWERCELLS_ROWS(PLAIN)};
}

std::vector<Setting> settingsOf(CentroidalOptions& options) {
  return {POWERCELLS_DIAGRAM_ROWS POWERCELLS_ROWS(ITERATION) POWERCELLS_ROWS(CENTROIDAL)};
}

std::vector<Setting> settingsOf(PrescribedMassOptions& options) {
  return {POWERCELLS_DIAGRAM_ROWS POWERCELLS_ROWS(ITERATION) POWERCELLS_ROWS(PRESCRIBED)};
}

std::vector<Setting> settingsOf(FittedOptions& options) {
  return {POWERCELLS_ROWS(COMMON) POWERCELLS_ROWS(FITTED)};
}

std::vector<Setting> settingsOf(LabelOptions& options) {
  return {POWERCELLS_ROWS(COMMON) POWERCELLS_ROWS(SEED) POWERCELLS_ROWS(LABEL)};
}

std::vector<Setting> settingsOf(VoxelOptions& options) {
  return {POWERCELLS_ROWS(COMMON) POWERCELLS_ROWS(VOXEL)};
}

std::vector<Setting> settingsOf(FiniteVolumeOptions& options) {
  return {POWERCELLS_ROWS(COMMON)};
}

std::vector<Setting> settingsOf(LatticeOptions& options) {
  return {POWERCELLS_ROWS(LATTICE)};
}

std::vector<Setting> settingsOf(ReaderOptions& options) {
  return {POWERCELLS_ROWS(READER)};
}

std::vector<Setting> settingsOf(WriterOptions& options) {
  return {POWERCELLS_ROWS(WRITER)};
}

void Setting::set(const std::vector<double>& values) const {
  if (numbers.rows == 0 || static_cast<Id>(values.size()) != numbers.rows) {
    throw InputError("`", name, "` takes ", numbers.rows, " numbers, but is given ", values.size(),
                     '.');
  }
  const bool isFlag = numbers.type == Type::UInt8;
  for (const double value : values) {
    const bool isWhole = value == std::floor(value) && std::abs(value) <= largestInt;
    if (isFlag ? value != 0 && value != 1 : numbers.type == Type::Int32 && !isWhole) {
      throw InputError("`", name, "` is ", value, ". Give ",
                       isFlag ? "0 or 1." : "a whole number of at most nine digits.");
    }
  }
  numbers.withNumbers([&](auto* all) {
    for (const double value : values) {
      *all++ = static_cast<std::decay_t<decltype(*all)>>(value);
    }
  });
}

void Setting::setTexts(const Names& texts) const {
  if (list != nullptr) {
    *list = texts;
  } else if (association != nullptr && (texts.size() == 1 || texts.size() == 2)) {
    *text = texts.back();
    association->reset();
    if (texts.size() == 2 && (texts[0] == "Points" || texts[0] == "Cells")) {
      *association = texts[0] == "Points" ? Associations::Points : Associations::Cells;
    }
  } else if (texts.size() != 1 || (text == nullptr && choices.empty())) {
    throw InputError("`", name, "` takes ", numbers.rows > 0 ? "numbers." : "one text.");
  } else if (text != nullptr) {
    *text = texts[0];
  } else if (const auto found = std::find(choices.begin(), choices.end(), texts[0]);
             found != choices.end()) {
    set({static_cast<double>(found - choices.begin())});
  } else {
    throw wrongChoice(*this, '"' + texts[0] + '"');
  }
}

const Setting& named(std::string_view name, const std::vector<Setting>& settings) {
  for (const Setting& setting : settings) {
    if (setting.name == name) {
      return setting;
    }
  }
  throw InputError("The filter has no setting \"", name, "\".");
}

void checkRange(const char* subject, double value, double lowest, double highest) {
  if (!(value >= lowest && value <= highest)) {
    throw InputError(subject, " is ", std::setprecision(10), value, ". Give a number from ", lowest,
                     " to ", highest, ".");
  }
}

void checkRanges(const std::vector<Setting>& settings) {
  for (const Setting& setting : settings) {
    for (int k = 0; k < setting.numbers.rows; ++k) {
      const double value = setting.numbers[k];
      if (setting.range) {
        checkRange(text('`', setting.name, '`').c_str(), value, (*setting.range)[0],
                   (*setting.range)[1]);
      } else if (!setting.choices.empty() &&
                 (value < 0 || value >= static_cast<double>(setting.choices.size()))) {
        throw wrongChoice(setting, text(value));
      }
    }
  }
}

std::string jsonOf(const std::vector<Setting>& settings) {
  Json json;
  const auto addList = [&](const char* key, const auto& items) {
    json.key(key).list(items, [&](const auto& item) { json.add(item); });
  };
  json.StartObject();
  for (const Setting& setting : settings) {
    json.key(setting.name).StartObject();
    std::vector<double> numbers(setting.numbers.rows);
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      numbers[k] = setting.numbers[static_cast<Id>(k)];
    }
    setting.text != nullptr ? json.key("text").add(*setting.text)
    : setting.list != nullptr
        ? addList("texts", *setting.list)
        : addList(setting.numbers.type == Type::Float64 ? "numbers" : "integers", numbers);
    if (setting.range) {
      addList("range", *setting.range);
    } else if (!setting.choices.empty()) {
      addList("choices", setting.choices);
    }
    json.EndObject();
  }
  json.EndObject();
  return json.written();
}

std::string spelled(std::string message, const Context& context) {
  const auto isDeclared = [](const std::string& name) {
    return name == "Input" || name == "Seeds" || name == "Domain" || name == "FixedSeeds" ||
           name == "Candidates" || name == "Friction" ||
           has<PowerDiagramOptions, FittedOptions, CentroidalOptions, PrescribedMassOptions,
               LabelOptions, VoxelOptions, LatticeOptions, ReaderOptions, WriterOptions>(name);
  };
  for (std::size_t at = message.find('`'); at != std::string::npos; at = message.find('`', at)) {
    const std::size_t end = message.find('`', at + 1);
    const std::string name = message.substr(at + 1, end - at - 1);
    // Any other backtick is the user's own.
    if (end == std::string::npos || !isDeclared(name)) {
      ++at;
      continue;
    }
    const std::string own = context.spell ? context.spell(name) : name;
    message.replace(at, end - at + 1, own);
    at += own.size();
  }
  return message;
}

std::string labelOf(const std::string& name) {
  std::string label;
  for (const char letter : name) {
    const bool startsAWord =
        !label.empty() && label.back() >= 'a' && letter >= 'A' && letter <= 'Z';
    label += std::string(startsAWord ? " " : "") + letter;
  }
  return label;
}

std::string keywordOf(const std::string& name) {
  std::string keyword = labelOf(name);
  for (char& letter : keyword) {
    letter = letter == ' ' ? '_' : static_cast<char>(letter | 0x20);
  }
  return keyword == "lambda" ? "lambda_" : keyword;
}

} // namespace powercells
