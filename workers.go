package headcount

import "context"

// Cluster moves the node actors of a run to worker processes.
type Cluster struct {
	// Workers are their addresses, as host:port. With none, the run stays in
	// this process.
	Workers []string
	// Placed, if set, is told where the nodes are: before the first round, and
	// after each recovery. It may keep the slice, and must return promptly.
	Placed func([]Placement)
}

// A Placement says that a worker holds Count nodes, starting at First. A worker
// may have several. One that has been lost has a single one, with no nodes.
type Placement struct {
	Worker string `json:"worker"`
	First  int    `json:"first"`
	Count  int    `json:"count"`
	Lost   bool   `json:"lost,omitempty"`
}

// A ClusterReport says what a run on workers cost.
type ClusterReport struct{}

func (Cluster) validate(*Plan) error { return nil }

func (p *Plan) runOnWorkers(context.Context) (Result, error) {
	return Result{}, badSetting("workers", "is not supported")
}
