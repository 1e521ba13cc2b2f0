#include "problem/CandidateInput.h"

#include "data/Arrays.h"
#include "diagram/Coincidence.h"
#include "medium/limited/ListedMedium.h"

namespace powercells {

template <int D>
std::optional<CandidateRows> readCandidates(const Request& request, const DataByRole& inputs,
                                            const Frame& frame,
                                            std::shared_ptr<const OutputMedium<D>>& medium,
                                            Warnings& warnings, const Execution& execution) {
  if (inputs.candidates == nullptr) {
    return std::nullopt;
  }
  const Domain<D>& domain = medium->domain();
  Generators<D> all = placesOf<D>(*inputs.candidates, "candidate", frame, domain, warnings);
  for (Generator<D>& candidate : all) {
    candidate.position = medium->metric().wrap(domain.wrap(candidate.position));
  }
  const std::vector<Coincidence> twins = findCoincidences(domain, all, execution);
  CandidateRows found{{}, *lastingArraysOf(inputs.candidates)};
  std::vector<Vector<D>> places;
  std::vector<int> closed;
  auto twin = twins.begin();
  for (int row = 0; row < count(all); ++row) {
    if (twin != twins.end() && twin->later == row) {
      ++twin;
    } else if (medium->contents().hasFriction &&
               medium->confinement().nearestTo(all[row].position) != all[row].position) {
      closed.push_back(row);
    } else {
      found.rows.push_back(row);
      places.push_back(all[row].position);
    }
  }
  if (places.empty()) {
    throw InputError(
        "No candidate is within the domain, where `Friction` has a value. Move them, or "
        "check that all have the same units.");
  }
  if (!closed.empty()) {
    warnings.push_back(text(closed.size(), " of the ", all.size(),
                            " candidates cannot be chosen, being outside "
                            "the domain or where `Friction` has no value (the first is in row ",
                            closed[0], ")."));
  }
  const bool mayDiffer =
      found.arrays.has(request.SiteArray.name) || found.arrays.has(request.limits.capacityArray);
  if (!twins.empty() && mayDiffer) {
    warnings.push_back(
        text(twins.size(), twins.size() == 1 ? " candidate is" : " candidates are",
             " at the same place as another (the first are rows ", twins[0].earlier, " and ",
             twins[0].later,
             "), so only the lower row's price and capacity count. To choose between "
             "them, move them a little apart."));
  }
  medium = std::make_shared<ListedMedium<D>>(medium, std::move(places), execution);
  return found;
}

POWERCELLS_INSTANTIATE(readCandidates);

} // namespace powercells
