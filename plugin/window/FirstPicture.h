#pragma once

#include <QObject>
#include <QPointer>

#include <cstdint>
#include <string>

class pqPipelineSource;
class pqRenderView;

namespace powercells {

/// Dresses the first result of a filter that was made from the menu. It lives as long as the
/// filter.
class FirstPicture : public QObject {
public:
  explicit FirstPicture(pqPipelineSource* filter);

private:
  void afterApply();
  void dress();

  pqPipelineSource* filter_;
  /// These are unset until there has been a result.
  QPointer<pqRenderView> view_;
  std::uint32_t dressed_ = 0;
  std::string look_;
  std::string array_;
};

} // namespace powercells
