#pragma once

#include <QObject>

/// Connects the window's helpers to what the user makes there. Nothing else runs them, so scripts
/// and state files keep the defaults of the XML.
class pqPowerCellsStarter : public QObject {
public:
  using QObject::QObject;

  void startup();
  void shutdown() {}
};
