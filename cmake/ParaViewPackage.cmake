find_package(ParaView 5.11 REQUIRED)
