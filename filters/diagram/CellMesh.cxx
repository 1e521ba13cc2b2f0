#include "diagram/CellMesh.h"

#include "diagram/Welding.h"
#include "support/Compiler.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace powercells {
namespace {

/// The welded vertices of a polygon, without repeats, and without spikes that go out and back.
void weldLoop(const Face& face, const Buffer<int>& welded, std::vector<int>& loop) {
  loop.clear();
  for (int k = 0; k < face.size; ++k) {
    const int vertex = welded[face.vertices[k]];
    if (loop.size() >= 2 && loop[loop.size() - 2] == vertex) {
      loop.pop_back();
    } else if (loop.empty() || loop.back() != vertex) {
      loop.push_back(vertex);
    }
  }
  while (loop.size() >= 3) {
    if (loop.back() == loop.front() || loop[loop.size() - 2] == loop.front()) {
      loop.pop_back();
    } else if (loop.back() == loop[1]) {
      loop.erase(loop.begin());
    } else {
      break;
    }
  }
}

/// Tells which values of a list appear for the first time.
class Deduplicator {
public:
  /// Starts a list of at most this many values, none negative.
  void reset(int most) {
    mask_ = (4U << std::ilogb(most / 2 + 4)) - 1;
    table_.assign(mask_ + 1, -1);
  }

  bool isNew(int value) {
    unsigned slot = (static_cast<unsigned>(value) * 0x9e3779b9U >> 8U) & mask_;
    for (int entry = table_[slot]; (entry >= 0) & (entry != value); entry = table_[slot]) {
      slot = (slot + 1) & mask_;
    }
    return std::exchange(table_[slot], value) < 0;
  }

private:
  std::vector<int> table_;
  unsigned mask_ = 0;
};

/// Writes cells one after another, each as its faces, its points and its neighbours.
template <int D>
class alignas(64) CellWriter {
public:
  CellWriter(const WeldedPoints<D>& points, bool keepsNeighbours, int likelyCellCount)
      : points_(points), keepsNeighbours_(keepsNeighbours),
        likelySize_(std::min(likelyCellCount, 1 << 17) * (D == 2 ? 6 : 128)) {}

  typename CellMesh<D>::Cell write(const CellFaces<D>& faces) {
    int cornerCount = 0;
    for (const Face& face : faces) {
      cornerCount += face.size;
    }
    makeRoomFor(3 * cornerCount);
    typename CellMesh<D>::Cell cell{};
    cell.faces = values_.data() + size_;
    const int start = size_;
    const bool isPlain = D == 3 && points_.isPlain;
    neighbours_.clear();
    for (const Face& face : faces) {
      if (isPlain || writeFace(face)) {
        ++cell.faceCount;
        cell.neighbourCount += static_cast<int>(!faces.diagram().sites().isWall(face.neighbour));
        if (keepsNeighbours_) {
          neighbours_.push_back(face.neighbour);
        }
      }
    }
    if (isPlain) {
      cell.facesLength = cell.faceCount + cornerCount;
      writePlain(faces, cornerCount);
    } else if (D == 3) {
      cell.facesLength = size_ - start;
      writePoints(start, cornerCount);
    }
    cell.pointCount = size_ - start - cell.facesLength;
    for (const int site : neighbours_) {
      values_[size_++] = site;
    }
    return cell;
  }

  /// Hands over the memory that the cells point into.
  void finish(std::vector<Buffer<int>>& storage) {
    storage.push_back(std::move(values_));
    std::move(filled_.begin(), filled_.end(), std::back_inserter(storage));
  }

private:
  /// What is written never moves. The first buffer is likely to hold all, since only large ones get
  /// huge pages.
  void makeRoomFor(int needed) {
    if (count(values_) - size_ < needed) {
      const int grown = values_.empty() ? likelySize_ : std::min(2 * count(values_), 1 << 24);
      filled_.push_back(std::exchange(values_, Buffer<int>(std::max(needed, grown))));
      size_ = 0;
    }
  }

  /// In 2D only its first point. Returns false if it has no area.
  bool writeFace(const Face& face) {
    if (D == 2 && points_.isPlain) {
      values_[size_++] = points_.pointOf[face.vertices[0]];
      return true;
    }
    weldLoop(face, points_.pointOf, loop_);
    if (count(loop_) < D) {
      return false;
    }
    values_[size_++] = D == 3 ? count(loop_) : loop_[0];
    for (int k = 0; D == 3 && k < count(loop_); ++k) {
      values_[size_++] = loop_[k];
    }
    return true;
  }

  /// Where nothing is welded in 3D. Most faces are copied at once, with some of the next.
  void writePlain(const CellFaces<D>& faces, int cornerCount) {
    constexpr int atOnce = 8;
    const int* pointOf = points_.pointOf.data();
    loop_.resize(std::max(count(loop_), cornerCount + atOnce));
    int* corner = loop_.data();
    const int* vertices = cornerCount > 0 ? faces.begin()->vertices : nullptr;
    std::transform(vertices, vertices + cornerCount, corner, [=](int k) { return pointOf[k]; });
    int* next = values_.data() + size_;
    for (const Face& face : faces) {
      *next++ = face.size;
      std::memcpy(next, corner, atOnce * sizeof(int));
      for (int k = atOnce; k < face.size; ++k) {
        next[k] = corner[k];
      }
      next += face.size;
      corner += face.size;
    }
    for (const int vertex : faces.vertices()) {
      *next++ = pointOf[vertex];
    }
    size_ = static_cast<int>(next - values_.data());
  }

  void writePoints(int firstFace, int cornerCount) {
    seen_.reset(cornerCount);
    const int* const end = values_.data() + size_;
    int* next = values_.data() + size_;
    for (const int* face = values_.data() + firstFace; face < end; face += *face + 1) {
      for (int k = 1; k <= *face; ++k) {
        *next = face[k];
        next += static_cast<int>(seen_.isNew(face[k]));
      }
    }
    size_ = static_cast<int>(next - values_.data());
  }

  const WeldedPoints<D>& points_;
  bool keepsNeighbours_;
  int likelySize_;
  std::vector<Buffer<int>> filled_;
  Buffer<int> values_;
  int size_ = 0;
  std::vector<int> loop_;
  std::vector<int> neighbours_;
  Deduplicator seen_;
};

} // namespace

template <int D>
CellMesh<D>::CellMesh(const PowerDiagram<D>& diagram, const Execution& execution,
                      const Options& options)
    : cells_(diagram.cellCount()),
      shelfLength_(std::max(1 << 16, blockCount(diagram.cellCount(), D == 2 ? 1 : 16))),
      shelves_(blockCount(diagram.cellCount(), shelfLength_)) {
  WeldedPoints<D> points(diagram, execution);
  std::vector<CellFaces<D>> faces(execution.threads(), CellFaces<D>(diagram));
  const Ranks::Share share = execution.ranks().shareOf(diagram.cellCount());
  const int writerCount = execution.threads() * count(shelves_);
  std::vector<CellWriter<D>> writers(
      writerCount, {points, options.keepsNeighbours, share.size() / std::max(writerCount, 1)});
  execution.forEachBlock(share.size(), 1 << 10, [&](const Block& block) {
    for (int index = share.begin + block.begin; index < share.begin + block.end; ++index) {
      // Generators come in any order.
      prefetch(&cells_[diagram.generatorOf(std::min(index + 4, share.end - 1))]);
      const int generator = diagram.generatorOf(index);
      cells_[generator] = writers[block.worker * count(shelves_) + generator / shelfLength_].write(
          faces[block.worker].of(index));
      if (options.visit) {
        options.visit(faces[block.worker]);
      }
    }
  });
  for (int k = 0; k < count(writers); ++k) {
    writers[k].finish(shelves_[k % shelves_.size()]);
  }
  points_ = std::move(points.positions);
}

/// The allocator might keep what is merely freed.
template <int D>
void CellMesh<D>::releaseShelf(int shelf) {
  for (Buffer<int>& values : shelves_[shelf]) {
    resizeAndRelease(values, 0);
  }
  shelves_[shelf].clear();
}

template class CellMesh<2>;
template class CellMesh<3>;

} // namespace powercells
