package telemetry

import (
	"context"
	"errors"
	"net"
	"net/http"
	"time"
)

// farewell is how long requests may take to finish once the run is over.
const farewell = 2 * time.Second

// Serve serves /metrics and /debug/pprof/ until stop is called, which closes
// the listener and returns the error, if any, that ended the serving before.
func Serve(listener net.Listener, metrics *Metrics) (stop func() error) {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", metrics.Handler())
	addProfiles(mux)

	ctx, cancel := context.WithCancel(context.Background())
	server := &http.Server{
		Handler: mux, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	served := make(chan error, 1)
	go func() { served <- server.Serve(listener) }()

	return func() error {
		// A profile that is being taken ends here, and is still delivered.
		cancel()
		grace, done := context.WithTimeout(context.Background(), farewell)
		defer done()
		if server.Shutdown(grace) != nil {
			_ = server.Close() // only slow clients are left
		}
		if err := <-served; !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	}
}
