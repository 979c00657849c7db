// Package telemetry measures runs, and exports what it measures.
//
// A [Meter] sums up the rounds of one run, and [ReadRuntime] what Go's scheduler
// and collector did meanwhile. [Metrics] shows any number of runs to Prometheus.
// All of them divide a round into the parts of one [Split]. A [Timeline] and a
// [GoTrace] show single rounds, and [Serve] puts metrics and profiles on a port.
package telemetry
