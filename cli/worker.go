package cli

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/cluster"
	"github.com/headcount-adn/headcount/internal/memory"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/internal/sweep"
)

// shortToken is the length below which a token is easy to guess.
const shortToken = 16

type workerFlags struct {
	cluster.WorkerOptions
	advertise, maxBatch string
	maxMemory           string
	certificate, key    string
	token               func() (string, error)
}

func newWorkerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Serve the runs and sweeps that other processes coordinate",
		Long: `Serve any command that names this worker in --workers, until interrupted. For a
run, the worker hosts some of the nodes. For a sweep, it does whole runs, one on
each core. It takes only what fits its memory.

A worker listens on loopback unless told otherwise. Anywhere else it requires a
token, from HEADCOUNT_TOKEN or --token-file, and coordinators need the same one.
Add a certificate if others can read or alter the traffic on the way.`,
		Example: `  headcount worker --listen 127.0.0.1:7401 &
  headcount worker --listen 127.0.0.1:7402 &
  headcount run -n 100 --workers 127.0.0.1:7401,127.0.0.1:7402

  headcount worker --listen :7400 --token-file token --tls-cert cert.pem --tls-key key.pem`,
		Args:              noArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	var f workerFlags
	f.Open = sweep.Accept
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.Listen, "listen", "127.0.0.1:7400", "`host:port` to listen on; port 0 takes a free one")
	flags.StringVar(&f.advertise, "advertise", "",
		"`host:port` by which coordinators reach this worker, if a container or NAT makes it another")
	f.token = addTokenFlag(cmd)
	flags.StringVar(&f.certificate, "tls-cert", "", "serve TLS with the certificate in this PEM `file`")
	flags.StringVar(&f.key, "tls-key", "", "PEM `file` with the key of --tls-cert")
	flags.IntVar(&f.MaxNodes, "max-nodes", headcount.MaxNodes, "most `nodes` to hold, for all runs together")
	flags.IntVar(&f.MaxRuns, "max-runs", 16, "most `runs` or sweeps to serve at once")
	flags.StringVar(&f.maxMemory, "max-memory", "",
		"most memory to take, as a `size` (default: what the machine or container has free)")
	flags.StringVar(&f.maxBatch, "max-batch", "256MiB", "largest `size` of the inboxes or states sent at once")
	flags.DurationVar(&f.Timeout, "coordinator-timeout", 10*time.Second,
		"drop the nodes of a coordinator that is silent for this long")
	for _, name := range []string{
		"listen", "advertise", "max-nodes", "max-runs", "max-memory", "max-batch", "coordinator-timeout",
	} {
		complete(cmd, name, nil)
	}
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := cmp.Or(f.validate(), f.load(cmd)); err != nil {
			return err
		}
		worker, err := cluster.Listen(f.WorkerOptions)
		if errors.Is(err, cluster.ErrNoToken) {
			return fmt.Errorf("--listen %s %w; set HEADCOUNT_TOKEN or --token-file, or listen on 127.0.0.1",
				f.Listen, err)
		} else if err != nil {
			return fmt.Errorf("--listen %s %w; choose another address, or port 0 for a free one", f.Listen, err)
		}
		defer worker.Close()
		if err := f.announce(cmd, worker, *asJSON); err != nil {
			return err
		}
		<-cmd.Context().Done()
		return nil
	}
	return cmd
}

func (f *workerFlags) validate() error {
	_, port, listenErr := net.SplitHostPort(f.Listen)
	host, advertised, _ := net.SplitHostPort(f.advertise)
	switch {
	case listenErr != nil || port == "":
		return fmt.Errorf("--listen %q is no address; use host:port, such as 127.0.0.1:7400", f.Listen)
	case f.advertise != "" && (host == "" || advertised == ""):
		return fmt.Errorf("--advertise %q is no address; use host:port, such as worker1:7400", f.advertise)
	case f.MaxNodes < 1:
		return fmt.Errorf("--max-nodes %d allows no run; use 1 or more", f.MaxNodes)
	case f.MaxRuns < 1:
		return fmt.Errorf("--max-runs %d allows no run; use 1 or more", f.MaxRuns)
	case f.Timeout < cluster.MinTimeout:
		return fmt.Errorf("--coordinator-timeout %v is too short to tell a pause from a loss; use %v or more",
			f.Timeout, cluster.MinTimeout)
	case (f.certificate == "") != (f.key == ""):
		return errors.New("--tls-cert and --tls-key go together; give both or neither")
	}
	return nil
}

// load fills in the options that flags give only indirectly.
func (f *workerFlags) load(cmd *cobra.Command) (err error) {
	if f.Logger, err = newLogger(cmd); err != nil {
		return err
	}
	if f.MaxBatch, err = parseSize("max-batch", f.maxBatch); err != nil {
		return err
	}
	if f.MaxBatch > cluster.MaxBatch {
		return fmt.Errorf("--max-batch %s is above protobuf's limit; use up to 2GiB", f.maxBatch)
	}
	if err := f.measure(cmd); err != nil {
		return err
	}
	f.Token, err = f.token()
	if err != nil || f.certificate == "" {
		return err
	}
	certificate, certificateErr := readCredential("tls-cert", f.certificate)
	key, keyErr := readCredential("tls-key", f.key)
	if err := cmp.Or(certificateErr, keyErr); err != nil {
		return err
	}
	pair, err := tls.X509KeyPair(certificate, key)
	if err != nil {
		return fmt.Errorf("--tls-cert and --tls-key are no pair (%w); use a PEM certificate and its key", err)
	}
	if host, _, err := net.SplitHostPort(f.advertise); err == nil {
		if err := pair.Leaf.VerifyHostname(host); err != nil {
			return fmt.Errorf("--advertise %s would not be trusted (%w); use a name in the certificate",
				f.advertise, err)
		}
	}
	f.TLS = &tls.Config{Certificates: []tls.Certificate{pair}}
	return nil
}

// measure finds the worker's cores and memory. Go's own count of the cores heeds
// GOMAXPROCS and the quota of a container.
func (f *workerFlags) measure(cmd *cobra.Command) error {
	f.Cores, f.Memory = runtime.GOMAXPROCS(0), memory.Capacity()
	if !cmd.Flags().Changed("max-memory") {
		return nil
	}
	most, err := parseSize("max-memory", f.maxMemory)
	switch {
	case err != nil:
		return err
	case most <= memory.Base:
		return fmt.Errorf("--max-memory %s allows no run; use more than the %d MiB that the program itself needs",
			f.maxMemory, memory.Base>>20)
	case f.Memory.Holds(most):
		f.Memory = memory.Room{Bytes: most, Source: "its --max-memory"}
		debug.SetMemoryLimit(min(most, debug.SetMemoryLimit(-1)))
	}
	return nil
}

// announce tells the user, or a script, that the worker is ready.
func (f *workerFlags) announce(cmd *cobra.Command, worker *cluster.Worker, asJSON bool) error {
	if f.Token != "" && len(f.Token) < shortToken {
		note(cmd, "the token is easy to guess; use %d or more random characters", shortToken)
	}
	address := cmp.Or(f.advertise, worker.Address())
	if asJSON {
		return printJSON(cmd, struct {
			Format  int    `json:"format"`
			Listen  string `json:"listen"`
			Address string `json:"address"`
			Version string `json:"cluster_version"`
		}{headcount.Format, worker.Address(), address, worker.Version()})
	}
	if host, port, _ := net.SplitHostPort(address); net.ParseIP(host).IsUnspecified() {
		address = "THIS-HOST:" + port
	}
	text := textfile.Printable(fmt.Sprintf("worker listening on %s; use it with --workers %s",
		worker.Address(), address))
	return printText(cmd, hang("", text, 2, widthOf(cmd.OutOrStdout())))
}
