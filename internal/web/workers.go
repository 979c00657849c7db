package web

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/cluster"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// probeTimeout is how long a worker may keep a visitor waiting.
const probeTimeout = 3 * time.Second

// offerWorkers puts a run on the operator's workers, if its protocol can use them.
func (s *server) offerWorkers(o *order) (notes []string) {
	name := o.config.Protocol
	if rec := o.recording(); rec != nil && name == "" {
		name = rec.Protocol
	}
	if len(s.Cluster.Workers) > 0 && (o.source != "" || script.IsFile(name)) {
		return []string{"a script's nodes are in the server's own process, so that the page can show their fields"}
	}
	if p := catalog.Lookup(name); len(s.Cluster.Workers) > 0 && p != nil && !p.Portable {
		return []string{name + " does not run on workers, so the nodes are in the server's own process"}
	}
	o.config.Cluster = s.Cluster
	return nil
}

// dropUnfitWorkers keeps those that can serve a run of a protocol now, so that the
// dashboard outlives any of them.
func (s *server) dropUnfitWorkers(c *headcount.Cluster, protocol string) (notes []string) {
	offered := c.Workers
	troubles := make([]error, len(offered))
	var probes sync.WaitGroup
	for i, address := range offered {
		probes.Go(func() {
			// However many visitors wait, a worker gets one such probe at a time.
			_, troubles[i], _ = s.probes.Do(address+" "+protocol, func() (any, error) { return nil, s.probe(address, protocol) })
		})
	}
	probes.Wait()

	c.Workers = nil
	for i, trouble := range troubles {
		if trouble == nil {
			c.Workers = append(c.Workers, offered[i])
		} else {
			notes = append(notes, "a worker is left out: "+trouble.Error())
		}
	}
	if len(offered) > 0 && len(c.Workers) == 0 {
		notes = slices.Insert(notes, 0, "no worker can serve, so the nodes are in the server's own process")
	}
	return notes
}

// probe asks a worker to make room for one node. Unlike a connection, that also
// finds one that is frozen or full, lacks the protocol, or has another token.
func (s *server) probe(address, name string) error {
	ctx, cancel := context.WithTimeoutCause(s.runs.ctx, probeTimeout, errors.New("does not answer"))
	defer cancel()
	c, err := cluster.Connect(ctx, cluster.Options{
		Job:    cluster.Job{Protocol: catalog.Lookup(name), Scenario: protocol.Scenario{Nodes: 1}},
		Access: cluster.Access{Workers: []string{address}, Token: s.Cluster.Token, TLS: s.Cluster.TLS, Timeout: s.Cluster.Timeout},
	})
	if errors.Is(err, cluster.ErrNoRoom) {
		return errors.New(address + " is full")
	} else if err != nil {
		return err
	}
	c.Stop()
	return nil
}
