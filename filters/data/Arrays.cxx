#include "data/Arrays.h"

#include "support/Error.h"
#include "support/System.h"

#include <cstring>
#include <iomanip>
#include <utility>

namespace powercells {
namespace {

/// One for each part, or null.
using Stack = std::vector<const Array*>;

Type typeThatHolds(const Stack& columns, Type type, bool needsNan) {
  const auto any = [&](const auto& test) {
    return std::any_of(columns.begin(), columns.end(),
                       [&](const Array* own) { return own != nullptr && test(*own); });
  };
  if (!any([&](const Array& own) { return own.type != type; }) &&
      (!needsNan || type == Type::Float32)) {
    return type;
  }
  const auto doublesWouldRound = [](const Array& own) {
    return own.isText() ||
           (own.type != Type::Float32 && own.type != Type::Float64 && largestIn(own) > 0x1p53);
  };
  return any(doublesWouldRound) ? Type::Text : Type::Float64;
}

Array joinedColumns(Array all, const Stack& columns, const std::vector<Rows>& parts) {
  const bool needsNan = std::count(columns.begin(), columns.end(), nullptr) > 0 &&
                        all.name != "Weight" && all.name != ghostArray;
  const Type first = std::exchange(all.type, typeThatHolds(columns, all.type, needsNan));
  all.tag = all.type == first ? all.tag : 0;
  all = newArray(all, std::accumulate(parts.begin(), parts.end(), Id{0},
                                      [](Id sum, const Rows& part) { return sum + part.count; }));
  Id next = 0;
  for (std::size_t k = 0; k < parts.size(); next += parts[k++].count * all.width) {
    const Array* own = columns[k];
    const Id size = own != nullptr ? std::min(parts[k].count, own->rows) * all.width : 0;
    for (Id at = 0; all.isText() && at < size; ++at) {
      all.data<std::string>()[next + at] = textAt(*own, at);
    }
    if (all.isText()) {
      continue;
    }
    all.withNumbers([&](auto* values) {
      using Value = std::decay_t<decltype(*values)>;
      for (Id at = 0; at < parts[k].count * all.width; ++at) {
        values[next + at] = at >= size ? (needsNan ? std::numeric_limits<Value>::quiet_NaN() : 0)
                            : own->type == all.type ? own->data<Value>()[at]
                                                    : static_cast<Value>((*own)[at]);
      }
    });
  }
  return all;
}

Array someRowsOf(const Array& from, const Id* rows, Id rowCount, const Execution& execution) {
  constexpr Id runLength = 1 << 14;
  Array copy = newArray(from, rowCount);
  const Id bytes = bytesInARowOf(from);
  execution.forEach(static_cast<int>((rowCount + runLength - 1) / runLength), 1, [&](int run) {
    for (Id k = run * runLength; k < std::min(rowCount, (run + 1) * runLength); ++k) {
      if (from.isText()) {
        std::copy_n(from.data<std::string>() + std::max<Id>(rows[k], 0) * from.width,
                    rows[k] < 0 ? 0 : from.width, copy.data<std::string>() + k * from.width);
      } else if (rows[k] < 0) {
        std::memset(copy.data<char>() + k * bytes, 0, bytes);
      } else {
        std::memcpy(copy.data<char>() + k * bytes, from.data<char>() + rows[k] * bytes, bytes);
      }
    }
  });
  return copy;
}

} // namespace

Array newArray(Array like, Id rows) {
  like.rows = rows;
  like.palette.clear();
  if (like.isText()) {
    like.values.reset(new std::string[like.size()], std::default_delete<std::string[]>());
  } else {
    like.values.reset(new char[rows * bytesInARowOf(like)], std::default_delete<char[]>());
    adviseHugePages(like.values.get(), rows * bytesInARowOf(like));
  }
  return like;
}

void setArray(Arrays& arrays, Array array) {
  const Array* former = arrays.find(array.name);
  (former != nullptr ? arrays[former - arrays.data()] : arrays.emplace_back()) = std::move(array);
}

void removeArray(Arrays& arrays, std::string_view name) {
  if (const Array* found = arrays.find(name)) {
    arrays.erase(arrays.begin() + (found - arrays.data()));
  }
}

void activate(Arrays& arrays, std::string_view name, Array::Role role) {
  for (Array& array : arrays) {
    array.role = array.name == name ? role : array.role == role ? Array::Role::None : array.role;
  }
}

void addCounts(Arrays& arrays, const char* name, const std::vector<std::int64_t>& counts) {
  if (std::all_of(counts.begin(), counts.end(), [](auto one) { return one <= INT32_MAX; })) {
    std::copy(counts.begin(), counts.end(), addArray<int>(arrays, name, count(counts)));
  } else {
    std::copy(counts.begin(), counts.end(), addArray<Id>(arrays, name, count(counts)));
  }
}

const Array* numbersNamed(const Arrays& arrays, std::string_view name, int width) {
  const Array* array = arrays.find(name);
  return array != nullptr && !array->isText() && (width == 0 || array->width == width) ? array
                                                                                       : nullptr;
}

std::optional<Eigen::VectorXd> numbersOfField(const Arrays& fields, const char* name, int size) {
  const Array* array = numbersNamed(fields, name);
  if (array == nullptr || array->size() != size) {
    return std::nullopt;
  }
  return Eigen::VectorXd::NullaryExpr(size, [array](Eigen::Index k) { return (*array)[k]; });
}

std::string textAt(const Array& array, Id index) {
  return array.isText() ? array.data<std::string>()[index]
                        : array.withNumbers([index](const auto* all) {
                            return text(std::setprecision(17), +all[index]);
                          });
}

double largestIn(const Array& array) {
  double largest = 0;
  for (Id k = 0; k < array.size(); ++k) {
    largest = std::max(largest, std::abs(array[k]));
  }
  return largest;
}

int bytesInARowOf(const Array& array) {
  return array.width *
         static_cast<int>(array.isText() ? sizeof(std::string) : array.withNumbers([](auto* all) {
           return sizeof *all;
         }));
}

double bytesInARowOf(const Arrays& arrays) {
  return std::accumulate(arrays.begin(), arrays.end(), 0.0,
                         [](double sum, const Array& array) { return sum + bytesInARowOf(array); });
}

void copyRows(const Arrays& from, const Id* rows, Id rowCount, Arrays& to,
              const Execution& execution) {
  for (const Array& array : from) {
    // The flags of ghost points would mean something else on cells.
    if (!array.name.empty() && !to.has(array.name) && array.name != ghostArray) {
      to.push_back(someRowsOf(array, rows, rowCount, execution));
      to.back().role = Array::Role::None;
    }
  }
}

Arrays rowsOf(const Arrays& from, const std::vector<Id>& rows) {
  Arrays some;
  copyRows(from, rows.data(), count(rows), some);
  for (Array& array : some) {
    array.role = from.named(array.name).role;
  }
  return some;
}

Arrays stacked(const std::vector<Rows>& parts, Names& lost) {
  Arrays all;
  for (const Rows& part : parts) {
    for (const Array& first : part.arrays) {
      if (first.name.empty() || all.has(first.name)) {
        continue;
      }
      Stack columns;
      for (const Rows& other : parts) {
        const Array*& own = columns.emplace_back(other.arrays.find(first.name));
        if (own != nullptr && own->width != first.width) {
          lost.push_back(first.name);
          own = nullptr;
        }
      }
      all.push_back(joinedColumns(first, columns, parts));
    }
  }
  return all;
}

} // namespace powercells
