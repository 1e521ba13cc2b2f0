#include "vtk/Announcer.h"

#include <vtkDIYUtilities.h>
#include <vtkMultiProcessController.h>

namespace powercells {

/// Each process is one of DIY's blocks, with its rank for an id.
struct Announcer::Network {
  explicit Network(vtkMultiProcessController* controller)
      : master(vtkDIYUtilities::GetCommunicator(controller)) {
    master.add(controller->GetLocalProcessId(), this, new diy::Link);
  }

  diy::Master master;
};

Announcer::Announcer(vtkMultiProcessController* controller)
    : network_(std::make_unique<Network>(controller)) {}

Announcer::~Announcer() = default;

Announcer::Lengths Announcer::announce(const Lengths& sent) {
  using Proxy = diy::Master::ProxyWithLink;
  diy::Master& master = network_->master;
  master.foreach ([&](Network* /*block*/, const Proxy& proxy) {
    for (const auto& [receiver, length] : sent) {
      proxy.enqueue(diy::BlockID{receiver, receiver}, length);
    }
  });
  master.exchange(true);
  Lengths received;
  master.foreach ([&](Network* /*block*/, const Proxy& proxy) {
    std::vector<int> senders;
    proxy.incoming(senders);
    for (const int sender : senders) {
      if (proxy.incoming(sender)) {
        proxy.dequeue(sender, received[sender]);
      }
    }
  });
  return received;
}

} // namespace powercells
