#include "geometry/Clipping.h"

namespace powercells {

void ClippedSimplex<3, 4>::reset(const Corners<3, 4>& corners) {
  points_.assign(corners.begin(), corners.end());
  // The ends of each vertex lead to the corners of the facet opposite it, in order.
  farEnds_ = {3, 6, 9, 0, 11, 7, 1, 5, 10, 2, 8, 4};
  present_ = {0, 1, 2, 3};
}

void ClippedSimplex<3, 4>::clip(const Wall<3>& wall) {
  heights_.resize(points_.size());
  bool cuts = false;
  for (const int vertex : present_) {
    heights_[vertex] = wall.normal.dot(points_[vertex]) - wall.offset;
    cuts = cuts || heights_[vertex] > 0;
  }
  if (!cuts) {
    return;
  }
  const auto isLost = [this](int vertex) { return heights_[vertex] > 0; };
  present_.erase(std::remove_if(present_.begin(), present_.end(), isLost), present_.end());
  const int firstNew = count(points_);
  lostEnds_.clear();
  for (const int vertex : present_) {
    for (int end = 3 * vertex; end < 3 * vertex + 3; ++end) {
      if (const int other = farEnds_[end] / 3; isLost(other)) {
        lostEnds_.push_back(farEnds_[end]);
        farEnds_[end] = count(farEnds_);
        farEnds_.insert(farEnds_.end(), {end, 0, 0});
        points_.push_back(
            crossingOf<3>(points_[vertex], heights_[vertex], points_[other], heights_[other]));
      }
    }
  }
  for (int vertex = firstNew; vertex < count(points_); ++vertex) {
    // Follows the face through its lost part, to the new vertex where it comes back.
    int end = turned(lostEnds_[vertex - firstNew]);
    while (isLost(farEnds_[end] / 3)) {
      end = after(end);
    }
    const int next = farEnds_[farEnds_[end]] / 3;
    farEnds_[3 * vertex + 1] = 3 * next + 2;
    farEnds_[3 * next + 2] = 3 * vertex + 1;
    present_.push_back(vertex);
  }
}

} // namespace powercells
