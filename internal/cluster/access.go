package cluster

import (
	"cmp"
	"crypto/tls"
	"net"
	"slices"
	"strconv"
	"time"

	"github.com/headcount-adn/headcount/internal/settings"
)

const (
	// MinTimeout is the shortest silence after which a peer can be given up:
	// twice the interval of a worker's pings.
	MinTimeout     = 2 * pingInterval
	defaultTimeout = 5 * time.Second
	maxWorkers     = 1024
)

// Access says how to reach some workers.
type Access struct {
	Workers []string
	Token   string
	// TLS is nil for plain connections.
	TLS *tls.Config
	// Timeout is the silence after which a worker is lost, or 0 for 5 s.
	Timeout time.Duration
}

func (a *Access) timeout() time.Duration { return cmp.Or(a.Timeout, defaultTimeout) }

// Check validates the addresses and the timeout. Its error is a [*settings.Refusal].
func (a *Access) Check() error {
	switch {
	case len(a.Workers) == 0:
		return nil
	case len(a.Workers) > maxWorkers:
		return settings.Refuse("workers", "names %d workers", len(a.Workers)).
			Advise("use up to %d", maxWorkers)
	case a.timeout() < MinTimeout:
		return settings.Refuse("worker-timeout", "%v is too short to tell a pause from a loss", a.Timeout).
			Advise("use %v or more", MinTimeout)
	}
	for i, address := range a.Workers {
		host, port, err := net.SplitHostPort(address)
		number, _ := strconv.ParseUint(port, 10, 64)
		if err != nil || host == "" || number < 1 || number > 65535 {
			return settings.Refuse("workers", "%q is no address", address).
				Advise("use host:port, with commas between several")
		}
		if slices.Contains(a.Workers[:i], address) {
			return settings.Refuse("workers", "names %s twice", address).Advise("name each worker once")
		}
	}
	return nil
}
