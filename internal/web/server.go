package web

import (
	"cmp"
	"context"
	"embed"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/singleflight"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

//go:embed static
var embedded embed.FS

// Limits bound what visitors can ask of a server.
type Limits struct {
	// Nodes is the size of the largest network.
	Nodes int `json:"nodes"`
	// BriefNodes, if it is larger, takes its place for a run that is forecast to
	// end within briefRounds.
	BriefNodes int `json:"brief_nodes,omitempty"`
	// Runs is how many may be under way at once, and Memory the bytes that they
	// may be forecast to need together.
	Runs   int   `json:"runs"`
	Memory int64 `json:"memory_bytes"`
	// Idle is how long a run is kept once nobody watches it or asks for it.
	Idle time.Duration `json:"idle_ns"`
	// Upload is the size of the largest file that a visitor may send. With 0 there
	// are no uploads.
	Upload int64 `json:"upload_bytes"`
}

// DefaultLimits suit a laptop that serves a small class.
var DefaultLimits = Limits{Nodes: 10_000, BriefNodes: 100_000, Runs: 32, Memory: 4 << 30, Idle: 2 * time.Minute, Upload: 16 << 20}

const briefRounds = 200

// allows reports whether a run has few enough nodes.
func (l Limits) allows(plan *headcount.Plan) bool {
	rounds := plan.Forecast.Rounds.Value
	return plan.Nodes <= l.Nodes || plan.Nodes <= l.BriefNodes && 0 < rounds && rounds <= briefRounds
}

// Options are the operator's choices. No request can change them.
type Options struct {
	Limits Limits
	// Hosts are the names that a Host header may have, besides localhost and
	// the address that the request came in on.
	Hosts []string
	// PublicURL, if it is not nil, is where visitors find the page. A page from
	// there is the server's own, whatever a proxy has made of the Host header.
	PublicURL *url.URL
	// Scripts lets visitors run scripts of their own. The examples always may run.
	Scripts bool
	// Cluster has the workers on offer. A run uses those that can serve it.
	Cluster headcount.Cluster
	// Network, if it is not nil, is the one that the page opens with.
	Network *headcount.Network
	// Room is the memory that the process may take. The zero value sets no bound.
	Room memory.Room
	// Logger may be nil.
	Logger *zap.Logger
}

const (
	// clientTimeout is how long a client may take to send a request, or to
	// accept a response or a frame.
	clientTimeout   = 10 * time.Second
	shutdownTimeout = time.Second
	maxHeaderBytes  = 64 << 10
)

type server struct {
	Options
	budget  *memory.Budget
	runs    *registry
	metrics *telemetry.Metrics
	probes  singleflight.Group
	files   *fileCache
	// arriving bounds the bodies of the uploads that are not read yet.
	arriving *memory.Budget
	// These have a token for each upload that is being read, each recording that is
	// being made, and each protocol that is being verified.
	readers, recorders, verifiers chan struct{}
}

// Serve serves the dashboard on listener until ctx ends, and then ends all runs.
func Serve(ctx context.Context, listener net.Listener, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := newServer(ctx, options)
	defer s.runs.close()

	httpServer := &http.Server{
		Handler: s.handler(), MaxHeaderBytes: maxHeaderBytes, ErrorLog: zap.NewStdLog(s.Logger),
		ReadTimeout: clientTimeout, WriteTimeout: clientTimeout, IdleTimeout: time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, stop := context.WithTimeout(context.WithoutCancel(ctx), shutdownTimeout)
	defer stop()
	_ = httpServer.Shutdown(grace) // clients that are still there get cut off
	return httpServer.Close()
}

func newServer(ctx context.Context, options Options) *server {
	options.Logger = cmp.Or(options.Logger, zap.NewNop())
	var served *file
	b := options.Room.Budget()
	if options.Network != nil {
		// It is there for good, so no run is charged for it.
		served = networkFile(options.Network)
		b.Total = max(b.Total-served.size, 0)
		served.ID, served.size = servedID, 0
	}
	room := min(max(readingFactor*options.Limits.Upload, leastFileRoom), b.Total/4)
	return &server{
		Options: options, budget: b, runs: newRegistry(ctx, options.Limits, b), metrics: telemetry.NewMetrics(),
		files: &fileCache{served: served, budget: b, room: room}, arriving: &memory.Budget{Total: room},
		readers: make(chan struct{}, maxReaders), recorders: make(chan struct{}, options.Limits.Runs),
		verifiers: make(chan struct{}, maxVerifiers),
	}
}

func (s *server) handler() http.Handler {
	page, err := fs.Sub(embedded, "static")
	if err != nil {
		panic(err) // the name is a constant
	}
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", http.FileServerFS(page))
	mux.Handle("GET /{file}", http.FileServerFS(page))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.Handle("GET /metrics", s.metrics.Handler())
	mux.Handle("GET /api/options", endpoint(s.getOptions))
	mux.Handle("POST /api/plan", endpoint(s.postPlan))
	mux.Handle("POST /api/files", endpoint(s.postFile))
	mux.Handle("GET /api/files/{id}", endpoint(s.getFile))
	mux.Handle("POST /api/verify", endpoint(s.postVerify))
	mux.Handle("POST /api/runs", endpoint(s.postRun))
	mux.Handle("GET /api/runs/{id}", s.withRun(getFrame))
	mux.Handle("GET /api/runs/{id}/events", s.withRun(streamFrames))
	mux.Handle("GET /api/runs/{id}/live", s.withRun(getSample))
	mux.Handle("GET /api/runs/{id}/recording", s.withRun(s.getRecording))
	mux.Handle("GET /api/runs/{id}/timeline", s.withRun(getTimeline))
	mux.Handle("POST /api/runs/{id}/control", s.withRun(postControl))
	mux.Handle("DELETE /api/runs/{id}", s.withRun(s.deleteRun))
	return guard(mux, s.Hosts, s.PublicURL)
}
