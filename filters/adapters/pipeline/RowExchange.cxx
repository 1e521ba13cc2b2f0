#include "adapters/pipeline/RowExchange.h"

#include "adapters/pipeline/Packing.h"
#include "adapters/pipeline/RowCopying.h"
#include "support/Vector.h"

#include <algorithm>

namespace powercells {

vtkSmartPointer<vtkFieldData> exchangedRows(vtkFieldData* arrays, const Mail<vtkIdType>& rows,
                                            const Ranks& ranks) {
  std::map<int, vtkSmartPointer<vtkFieldData>> parts;
  Mail<char> sent;
  for (const auto& [rank, some] : rows) {
    const auto part = vtkSmartPointer<vtkFieldData>::New();
    copyRows(arrays, some.data(), count(some), part, count(some));
    if (rank == ranks.own()) {
      parts[rank] = part;
    } else {
      sent[rank] = packedArrays(part);
    }
  }
  for (const auto& [rank, bytes] : ranks.exchange(std::move(sent))) {
    parts[rank] = unpackedArrays(bytes);
  }
  vtkIdType length = 0;
  for (const auto& [rank, part] : parts) {
    length += part->GetNumberOfTuples();
  }
  auto all = vtkSmartPointer<vtkFieldData>::New();
  copyRows(arrays, nullptr, 0, all, length);
  vtkIdType next = 0;
  for (const auto& [rank, part] : parts) {
    for (int k = 0; k < all->GetNumberOfArrays(); ++k) {
      all->GetAbstractArray(k)->InsertTuples(next, part->GetNumberOfTuples(), 0,
                                             part->GetAbstractArray(all->GetArrayName(k)));
    }
    next += part->GetNumberOfTuples();
  }
  return all;
}

void fetchRows(vtkFieldData* from, const vtkIdType* rows, int rowCount, vtkFieldData* to,
               const Execution& execution) {
  vtkNew<vtkFieldData> wanted;
  for (int k = 0; k < from->GetNumberOfArrays(); ++k) {
    if (to->HasArray(from->GetArrayName(k)) == 0) {
      wanted->AddArray(from->GetAbstractArray(k));
    }
  }
  if (wanted->GetNumberOfArrays() == 0) {
    return;
  }
  const Ranks& ranks = execution.owners();
  const std::vector<std::int64_t> starts = ranks.startsOfRuns(wanted->GetNumberOfTuples());
  Mail<vtkIdType> asked;
  const vtkIdType* next = rows;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    const vtkIdType* end = std::lower_bound(next, rows + rowCount, starts[rank + 1]);
    std::transform(next, end, std::back_inserter(asked[rank]),
                   [&](vtkIdType row) { return row - starts[rank]; });
    next = end;
  }
  const auto fetched = exchangedRows(wanted, ranks.exchange(std::move(asked)), ranks);
  for (int k = 0; k < fetched->GetNumberOfArrays(); ++k) {
    to->AddArray(fetched->GetAbstractArray(k));
  }
}

} // namespace powercells
