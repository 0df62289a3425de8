<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- scripts/scaling fills in the shape. Each node has one full-duplex link to a switch that never
     blocks. The speed only has to equal smpi/host-speed: a simulated core is then as fast as a core
     of the machine that runs the simulation. The loopback is a copy through a node's memory. -->
<platform version="4.1">
  <cluster id="cluster" prefix="node" suffix="" radical="0-${last_node}" core="${node_cores}" speed="1Gf"
           bw="${link_gbps}Gbps" lat="1us" sharing_policy="SPLITDUPLEX"
           loopback_bw="8GBps" loopback_lat="0.3us"/>
</platform>
