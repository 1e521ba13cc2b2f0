#pragma once

#include "diagram/Tile.h"

#include <numeric>
#include <vector>

namespace powercells {

/// The sites and the walls that may share a part of space.
struct Entrants {
  /// Both rise.
  std::vector<int> sites;
  std::vector<int> walls;
};

/// Sites within some walls. Each has the places where its *level* is the least, and of equals the
/// first has.
template <int D>
class Levels {
public:
  virtual ~Levels() = default;

  virtual int siteCount() const = 0;
  virtual Copy<D> copyOf(int site) const = 0;
  virtual double levelOf(int site, const Vector<D>& place) const = 0;

  /// Their normals have length 1.
  const std::vector<Wall<D>>& walls() const { return walls_; }

  Entrants everyone() const {
    Entrants all{std::vector<int>(siteCount()), std::vector<int>(walls_.size())};
    std::iota(all.sites.begin(), all.sites.end(), 0);
    std::iota(all.walls.begin(), all.walls.end(), 0);
    return all;
  }

  /// Leaves out the sites that another beats throughout a box, and the walls that cut no more than
  /// a margin from it. No site is left if the box is outside.
  void narrow(const Box<D>& box, const Entrants& from, Entrants& to, double margin = 0) const {
    to.sites.clear();
    to.walls.clear();
    for (const int k : from.walls) {
      const double height = walls_[k].normal.dot(box.center()) - walls_[k].offset;
      const double reach = walls_[k].normal.cwiseAbs().dot(box.sizes()) / 2;
      if (height > reach) {
        return;
      }
      if (height + reach > margin) {
        to.walls.push_back(k);
      }
    }
    addRivals(box, from, to.sites);
  }

protected:
  virtual void addRivals(const Box<D>& box, const Entrants& from, std::vector<int>& to) const = 0;
  void addWall(const Wall<D>& wall) {
    walls_.push_back({wall.normal.normalized(), wall.offset / wall.normal.norm()});
  }

private:
  std::vector<Wall<D>> walls_;
};

} // namespace powercells
