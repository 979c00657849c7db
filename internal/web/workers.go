package web

import (
	"context"
	"net"
	"sync"
	"time"

	"github.com/headcount-adn/headcount"
)

const probeTimeout = time.Second

// offerWorkers puts a run on those of the operator's workers that answer, so
// that the dashboard outlives any of them. It returns notes for the visitor.
func (s *server) offerWorkers(ctx context.Context, cfg *headcount.Config, placed func([]headcount.Placement)) (notes []string) {
	offered := s.Cluster.Workers
	switch {
	case len(offered) == 0:
		return nil
	case cfg.Protocol == headcount.History || cfg.Protocol == headcount.HistoryOptimal:
		return []string{cfg.Protocol + " does not run on workers, so the nodes are in the server's own process"}
	}
	answers := make([]bool, len(offered))
	var probes sync.WaitGroup
	for i, address := range offered {
		probes.Go(func() { answers[i] = listens(ctx, address) })
	}
	probes.Wait()

	cluster := s.Cluster
	cluster.Workers, cluster.Placed = nil, placed
	for i, address := range offered {
		if answers[i] {
			cluster.Workers = append(cluster.Workers, address)
		} else {
			notes = append(notes, "the worker "+address+" does not answer, so this run goes without it")
		}
	}
	if len(cluster.Workers) == 0 {
		return []string{"no worker answers, so the nodes are in the server's own process"}
	}
	cfg.Cluster = cluster
	return notes
}

func listens(ctx context.Context, address string) bool {
	connection, err := (&net.Dialer{Timeout: probeTimeout}).DialContext(ctx, "tcp", address)
	return err == nil && connection.Close() == nil
}
