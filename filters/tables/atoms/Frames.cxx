#include "tables/atoms/Frames.h"

#include "support/Buffer.h"
#include "support/Error.h"
#include "support/Text.h"
#include "tables/TextFields.h"

#include <tuple>
#include <utility>

namespace powercells {
namespace {

/// One line after another, with its place in the file.
class LineCursor {
public:
  LineCursor(std::istream& file, const Execution& execution) : file_(file), execution_(execution) {
    advance();
  }

  bool exists() const { return exists_; }
  std::string_view line() const { return line_; }
  bool startsWith(std::string_view word) const { return line().substr(0, word.size()) == word; }
  AtomFrame frameFromHere() const { return {begin_, begin_, number_}; }
  std::streamoff begin() const { return begin_; }
  /// Whether the text goes on to a line end.
  bool isEnded() const { return isEnded_; }

  void advance() {
    execution_.checkpoint();
    begin_ = next_;
    ++number_;
    // A line of atoms is far shorter. The limit keeps any other file out of memory.
    file_.getline(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
    const std::streamsize taken = file_.gcount();
    exists_ = taken > 0;
    isEnded_ = file_.good();
    next_ += taken;
    line_ = {buffer_.data(), static_cast<std::size_t>(taken - (isEnded_ ? 1 : 0))};
    if (begin_ == 0 && startsWith("\xef\xbb\xbf")) {
      skip(3);
    }
    file_.clear(file_.rdstate() & std::ios::eofbit);
  }

  void skip(std::size_t letters) {
    line_.remove_prefix(letters);
    begin_ += static_cast<std::streamoff>(letters);
  }

  void skipBlanks() {
    while (exists() && trimmed(line_).empty()) {
      advance();
    }
  }

private:
  std::istream& file_;
  const Execution& execution_;
  Buffer<char> buffer_ = Buffer<char>(1 << 18);
  std::string_view line_;
  std::streamoff begin_ = 0;
  std::streamoff next_ = 0;
  std::int64_t number_ = 0;
  bool exists_ = false;
  bool isEnded_ = false;
};

std::optional<double> wholeNumberIn(std::string_view line) {
  line = trimmed(line);
  const std::optional<double> number = takeDecimal(line);
  return line.empty() && number && *number >= 0 && *number < 0x1p53 &&
                 *number == std::floor(*number)
             ? number
             : std::nullopt;
}

/// Counts the rows of a frame.
struct Tally {
  std::optional<double> stated;
  double rows = 0;
  bool hasHeader = false;
  /// The last row has no line end, and is shorter than the one before.
  bool isCut = false;
  /// It is a first model, and nothing tells how many rows it should have.
  bool lacksEnd = false;
  std::string last{};

  void add(const LineCursor& cursor) {
    ++rows;
    isCut = !cursor.isEnded() && shapeOf(cursor.line()) < shapeOf(last);
    last = cursor.line();
  }

  bool isFull() const { return hasHeader && rows >= stated.value_or(0); }

  /// The number of its fields, and the decimals of the last.
  static std::tuple<int, bool, std::size_t> shapeOf(std::string_view row) {
    row = trimmed(row);
    int gaps = 0;
    for (std::size_t k = 1; k < row.size(); ++k) {
      gaps += row[k] <= ' ' && row[k - 1] > ' ' ? 1 : 0;
    }
    const std::string_view tail = row.substr(std::min(row.find_last_of(" \t."), row.size()));
    return {gaps, tail.substr(0, 1) == ".", tail.size()};
  }
};

class FrameFinder {
public:
  FrameFinder(std::istream& file, const Execution& execution) : cursor_(file, execution) {}

  AtomFrames find() {
    cursor_.skipBlanks();
    found_.format = cursor_.startsWith("ITEM:")     ? AtomFormat::LammpsDump
                    : wholeNumberIn(cursor_.line()) ? AtomFormat::Xyz
                                                    : AtomFormat::Pdb;
    for (; cursor_.exists(); cursor_.skipBlanks()) {
      frame_ = cursor_.frameFromHere();
      tally_ = {};
      found_.format == AtomFormat::LammpsDump ? passSnapshot()
      : found_.format == AtomFormat::Xyz      ? passXyzFrame()
                                              : passModel();
    }
    if (frameCount_ == 0) {
      throw InputError(
          "It is no LAMMPS dump, XYZ file or PDB file with atoms. Give one as text in UTF-8, not "
          "compressed, with the line ends of Unix or Windows. A table opens with the CSV reader.");
    }
    return std::move(found_);
  }

private:
  void passSnapshot() {
    for (std::string item; cursor_.exists() && !tally_.hasHeader; cursor_.advance()) {
      if (item == "ITEM: TIMESTEP") {
        frame_.timestep = wholeNumberIn(cursor_.line());
      } else if (item == "ITEM: NUMBER OF ATOMS") {
        tally_.stated = wholeNumberIn(cursor_.line());
      }
      item = trimmed(cursor_.line());
      tally_.hasHeader = cursor_.startsWith("ITEM: ATOMS");
    }
    for (; cursor_.exists() && (cursor_.isEnded() || !tally_.isFull() || !tally_.stated);
         cursor_.advance()) {
      // A run that was killed leaves half a row, which the next one goes on from.
      if (const std::size_t next = cursor_.line().find("ITEM:"); next != std::string_view::npos) {
        cursor_.skip(next);
        break;
      }
      if (!trimmed(cursor_.line()).empty()) {
        tally_.add(cursor_);
      }
    }
    finish();
  }

  void passXyzFrame() {
    tally_.stated = wholeNumberIn(cursor_.line());
    cursor_.advance();
    tally_.hasHeader = tally_.stated && cursor_.exists();
    // Without a count, nothing shows where any later frame starts.
    for (cursor_.advance(); cursor_.exists() && !tally_.isFull(); cursor_.advance()) {
      if (!trimmed(cursor_.line()).empty()) {
        tally_.add(cursor_);
      }
    }
    finish();
  }

  void passModel() {
    bool isClosed = false;
    bool hasBegun = false;
    for (; cursor_.exists() && !isClosed; cursor_.advance()) {
      if (tally_.rows > 0 && cursor_.startsWith("MODEL")) {
        isClosed = true;
        break;
      }
      hasBegun |= cursor_.startsWith("MODEL");
      isClosed = trimmed(cursor_.line().substr(0, 6)) == "END" || cursor_.startsWith("ENDMDL");
      if (cursor_.startsWith("CRYST1")) {
        cell_ = cursor_.line();
      } else if (cursor_.startsWith("ATOM") || cursor_.startsWith("HETATM")) {
        tally_.add(cursor_);
      }
    }
    if (tally_.rows > 0 || (hasBegun && !isClosed)) {
      frame_.cell = cell_;
      tally_.hasHeader = tally_.rows > 0;
      tally_.stated = isClosed ? 0 : std::exchange(modelSize_, 0);
      tally_.lacksEnd = hasBegun && !isClosed && frameCount_ == 0;
      modelSize_ = tally_.rows;
      finish();
    }
  }

  void finish() {
    frame_.end = cursor_.begin();
    const bool isAlone = frameCount_ == 0 && !cursor_.exists();
    const std::string name = text("Frame ", frameCount_++, frame_.timestep ? " (timestep " : " (",
                                  frame_.timestep ? text(std::llround(*frame_.timestep), ", ") : "",
                                  "from line ", frame_.firstLine, ") ");
    if (!tally_.hasHeader) {
      found_.flaws.push_back(name + "has no whole header");
    } else if (!tally_.isFull()) {
      found_.flaws.push_back(text(name, "has only ", std::llround(tally_.rows), " of its ",
                                  std::llround(tally_.stated.value_or(0)), " atoms"));
    } else if (tally_.isCut && !isAlone) {
      found_.flaws.push_back(name + "stops in its last row, with no line end");
    } else if (tally_.lacksEnd) {
      found_.flaws.push_back(name + "has no ENDMDL");
    }
    if (tally_.hasHeader && (isAlone ? tally_.isFull() || (tally_.rows > 0 && !tally_.isCut)
                                     : tally_.isFull() && !tally_.isCut)) {
      found_.whole.push_back(frame_);
    }
  }

  LineCursor cursor_;
  AtomFrames found_;
  AtomFrame frame_;
  Tally tally_;
  int frameCount_ = 0;
  std::string cell_;
  double modelSize_ = 0;
};

} // namespace

AtomFrames framesIn(std::istream& file, const Execution& execution) {
  return FrameFinder(file, execution).find();
}

} // namespace powercells
