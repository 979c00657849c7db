package cli

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/web"
)

func newServeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Watch a count in the browser",
		Long: `Serve the dashboard: a page that shows a count round by round, its JSON API,
/healthz and /metrics. Every visitor gets a run of their own.

There is no login. On an address other than loopback, whoever can reach it can
start runs within the limits. Visitors' own scripts run there only with
--allow-scripts, since a script can take all of the server's memory.`,
		Example: `  headcount serve
  headcount serve --network contacts.csv
  headcount serve --listen 127.0.0.1:9000 --max-nodes 100000
  headcount serve --listen 0.0.0.0:8080 --allow-host lecture.example.org
  headcount serve --workers 127.0.0.1:7401,127.0.0.1:7402`,
		Args:              noArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	options := web.Options{Limits: web.DefaultLimits, Room: memory.Capacity()}
	flags, limits := cmd.Flags(), &options.Limits
	flags.SortFlags = false
	address := flags.String("listen", "127.0.0.1:8080", "`address` to serve on; port 0 takes a free one")
	public := addPublicURLFlag(cmd)
	flags.StringSliceVar(&options.Hosts, "allow-host", nil, "host `names` by which visitors come, besides localhost and the server's own address")
	flags.BoolVar(&options.Scripts, "allow-scripts", false,
		"run visitors' own scripts (default: only on loopback, with no other --allow-host or --public-url)")
	flags.IntVar(&limits.Nodes, "max-nodes", limits.Nodes, "size of the largest network that a visitor may ask for; unless this is given, a run of few rounds may have 100000")
	flags.IntVar(&limits.Runs, "max-runs", limits.Runs, "`runs` that may be under way at once")
	memoryLimit := flags.String("memory-limit", "4GiB", "`size` that those runs may be forecast to need together")
	upload := flags.String("max-upload", "16MiB", "`size` of the largest file that a visitor may send; 0 allows none")
	flags.DurationVar(&limits.Idle, "idle-timeout", limits.Idle, "end a run that nobody has watched for this long")
	probeOnly := flags.Bool("probe", false, "do not serve, but exit 0 if the server at --listen is healthy and 1 if not")
	for _, name := range []string{"listen", "allow-host", "max-nodes", "max-runs", "memory-limit", "max-upload", "idle-timeout"} {
		complete(cmd, name, nil)
	}
	network, cluster := addNetworkFlags(cmd), addClusterFlags(cmd)
	flags.Lookup("network").Usage = "open the page on the links of this `file`, or - for standard input"

	flags.Bool("optional-workers", false, "without a token, go without the workers beyond loopback and do not mention it")

	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if *probeOnly {
			return probe(cmd, *address)
		}
		if limits.Memory, err = parseSize("memory-limit", *memoryLimit); err != nil {
			return err
		}
		if limits.Upload, err = parseUploadLimit(*upload); err != nil {
			return err
		}
		if flags.Changed("max-nodes") {
			limits.BriefNodes = 0
		}
		if err := checkServeOptions(options); err != nil {
			return err
		}
		if options.Logger, err = newLogger(cmd); err != nil {
			return err
		}
		if options.Cluster, err = offeredWorkers(cmd, cluster); err != nil {
			return err
		}
		if options.Network, err = servedNetwork(cmd, network, limits.Nodes); err != nil {
			return err
		}
		return serve(cmd, *address, public, options)
	}
	return cmd
}

func checkServeOptions(options web.Options) error {
	switch limits := options.Limits; {
	case limits.Nodes < 1 || limits.Nodes > headcount.MaxNodes:
		return fmt.Errorf("--max-nodes %d is out of range; use 1 to %d", limits.Nodes, headcount.MaxNodes)
	case limits.Runs < 1:
		return fmt.Errorf("--max-runs %d allows no run; use 1 or more", limits.Runs)
	case limits.Idle < time.Second:
		return fmt.Errorf("--idle-timeout %v is too short to open a run; use 1s or more", limits.Idle)
	}
	for _, host := range options.Hosts {
		if net.ParseIP(host) == nil && (host == "" || strings.ContainsAny(host, ":/* ")) {
			return fmt.Errorf("--allow-host %q is no host name; use one such as lecture.example.org, with no scheme, port or wildcard", host)
		}
	}
	return nil
}

func parseUploadLimit(text string) (int64, error) {
	size, err := humanize.ParseBytes(text)
	if err != nil || size != 0 && (size < 1<<20 || size > 256<<20) {
		return 0, fmt.Errorf("--max-upload %q is out of range; use a size from 1MiB to 256MiB, or 0 for no uploads", text)
	}
	return int64(size), nil
}

// servedNetwork reads the file of --network, if there is one.
func servedNetwork(cmd *cobra.Command, flags extension, maxNodes int) (*headcount.Network, error) {
	var cfg headcount.Config
	if err := flags.configure(&cfg); err != nil || cfg.Network == nil {
		return nil, err
	}
	summary := cfg.Network.Summary()
	if summary.Nodes > maxNodes {
		return nil, fmt.Errorf("--network has %d nodes, and --max-nodes is %d; raise that", summary.Nodes, maxNodes)
	}
	for _, warning := range summary.Warnings {
		note(cmd, "warning: %s", warning)
	}
	return cfg.Network, nil
}

// offeredWorkers checks the cluster flags now, rather than at a visitor's cost.
func offeredWorkers(cmd *cobra.Command, flags extension) (headcount.Cluster, error) {
	cfg := headcount.Config{Wording: headcount.AsFlags}
	if err := flags.configure(&cfg); err != nil {
		return headcount.Cluster{}, err
	}
	if _, err := cfg.Plan(); err != nil {
		return headcount.Cluster{}, err
	}
	// A worker beyond loopback refuses whoever has no token, so none is called.
	if c := &cfg.Cluster; c.Token == "" && slices.ContainsFunc(c.Workers, beyondLoopback) {
		if optional, _ := cmd.Flags().GetBool("optional-workers"); !optional {
			note(cmd, "workers beyond loopback are not used, since there is no token; to use them, set HEADCOUNT_TOKEN")
		}
		c.Workers = slices.DeleteFunc(c.Workers, beyondLoopback)
	}
	return cfg.Cluster, nil
}

func beyondLoopback(address string) bool {
	host, _, _ := net.SplitHostPort(address) // Plan has checked it
	return !isLoopback(host)
}

func serve(cmd *cobra.Command, address string, public *publicURL, options web.Options) error {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		return fmt.Errorf("--listen %q is no address; use one such as 127.0.0.1:8080", address)
	}
	listener, err := net.Listen("tcp", address)
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return fmt.Errorf("cannot listen on %s: %w; choose another address with --listen", address, failure.Err)
	} else if err != nil {
		return err
	}
	bound := listener.Addr().(*net.TCPAddr)
	if !cmd.Flags().Changed("allow-scripts") {
		options.Scripts = isPrivate(bound, options.Hosts, public)
	}
	if public.Host != "" {
		options.PublicURL = &public.URL
	}
	options.Hosts = append(options.Hosts, announce(cmd, host, bound, public))
	if err := web.Serve(cmd.Context(), listener, options); err != nil {
		return &exitError{exitFailed, err}
	}
	return nil
}

// probe is the health check of an image that has no shell and no curl.
func probe(cmd *cobra.Command, address string) error {
	request, err := http.NewRequestWithContext(cmd.Context(), http.MethodGet, "http://"+address+"/healthz", nil)
	if err != nil {
		return fmt.Errorf("--listen %q is no address; use one such as 127.0.0.1:8080", address)
	}
	request.Host = "localhost"
	// A transport of its own uses no proxy, whatever the environment says.
	response, err := (&http.Client{Timeout: 2 * time.Second, Transport: &http.Transport{}}).Do(request)
	if err != nil {
		return &exitError{exitFailed, fmt.Errorf("no healthy server at %s: %w", address, errors.Unwrap(err))}
	}
	defer response.Body.Close() //nolint:errcheck // nothing was read
	if response.StatusCode != http.StatusOK {
		return &exitError{exitFailed, fmt.Errorf("no healthy server at %s: it answered %s", address, response.Status)}
	}
	return nil
}
