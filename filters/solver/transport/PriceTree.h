#pragma once

#include "diagram/Domain.h"

#include <vector>

namespace powercells {

/// Finds the sellers for whom squared distance plus price is least, while prices rise.
///
/// Prices may slope steeply, so a node of the tree bounds its sellers by a plane and not a
/// constant.
template <int D>
class PriceTree {
public:
  /// The sellers must be in spatial order. Prices start at 0.
  PriceTree(const Domain<D>& domain, std::vector<Vector<D>> sellers);

  double price(int seller) const { return prices_[seller]; }
  void raisePrice(int seller, double price);

  struct Offers {
    int seller = -1;
    double best = infinity;
    /// From any other seller.
    double next = infinity;
  };

  Offers offersAt(const Vector<D>& place) const;

private:
  /// |x − centre|² + price ≥ floor + slope · (x − centre) for its sellers.
  struct Node {
    Vector<D> centre;
    Vector<D> reach;
    Vector<D> slope;
    double floor;
  };

  void fit(int node, int begin, int end);
  double boundAt(const Node& node, const Vector<D>& place) const;
  void search(int node, int begin, int end, const Vector<D>& place, Offers& offers) const;

  const Domain<D>& domain_;
  std::vector<Vector<D>> sellers_;
  std::vector<double> prices_;
  /// Node k has the children 2k and 2k + 1, which halve its run of sellers.
  std::vector<Node> nodes_;
  int risesSinceFit_ = 0;
};

} // namespace powercells
