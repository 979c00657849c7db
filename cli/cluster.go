package cli

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/headcount-adn/headcount"
)

// addClusterFlags adds the flags that make a command a coordinator.
func addClusterFlags(cmd *cobra.Command) extension {
	flags := cmd.Flags()
	workers := flags.StringSlice("workers", nil, "run the nodes on these workers: `host:port,...`")
	timeout := flags.Duration("worker-timeout", 5*time.Second, "give up a worker that is silent for this long")
	token := addTokenFlag(cmd)
	useTLS := flags.Bool("tls", false, "reach the workers over TLS, trusting the system's authorities")
	authority := flags.String("tls-ca", "", "reach the workers over TLS, trusting the certificates in this PEM `file`")
	complete(cmd, "workers", nil)
	complete(cmd, "worker-timeout", nil)

	return extension{configure: func(cfg *headcount.Config) (err error) {
		if !flags.Changed("workers") {
			for _, name := range []string{"worker-timeout", "token-file", "tls", "tls-ca"} {
				if flags.Changed(name) {
					return fmt.Errorf("--%s applies only to a run on workers; add --workers, or leave it out", name)
				}
			}
			return nil
		}
		if len(*workers) == 0 {
			return errors.New("--workers is empty; use host:port, with commas between several")
		}
		if *timeout == 0 {
			return errors.New(`--worker-timeout cannot be "0s"; use a time such as 10s`)
		}
		c := &cfg.Cluster
		c.Workers, c.Timeout = nil, *timeout
		for _, address := range *workers {
			c.Workers = append(c.Workers, strings.TrimSpace(address))
		}
		if c.Token, err = token(); err != nil {
			return err
		}
		if flags.Changed("tls-ca") {
			c.TLS, err = trusting(*authority)
		} else if *useTLS {
			c.TLS = new(tls.Config)
		}
		return err
	}}
}

func trusting(path string) (*tls.Config, error) {
	certificates, err := readCredential("tls-ca", path)
	if err != nil {
		return nil, err
	}
	config := &tls.Config{RootCAs: x509.NewCertPool()}
	if !config.RootCAs.AppendCertsFromPEM(certificates) {
		return nil, fmt.Errorf("--tls-ca %q has no certificate; use a PEM file, such as the workers' --tls-cert", path)
	}
	return config, nil
}

// addTokenFlag adds --token-file, and returns what reads the token. No flag
// takes the token itself, since others can see a command line.
func addTokenFlag(cmd *cobra.Command) func() (string, error) {
	path := cmd.Flags().String("token-file", "",
		"read the workers' shared token from this `file` (default: $HEADCOUNT_TOKEN)")
	return func() (string, error) {
		if !cmd.Flags().Changed("token-file") {
			return strings.TrimSpace(os.Getenv("HEADCOUNT_TOKEN")), nil
		}
		content, err := readCredential("token-file", *path)
		token := strings.TrimSpace(string(content))
		if err == nil && token == "" {
			err = fmt.Errorf("--token-file %q is empty; put a long random string in it", *path)
		}
		return token, err
	}
}

// readCredential reads the small file that a flag names.
func readCredential(flag, path string) ([]byte, error) {
	const limit = 1 << 20
	var content []byte
	file, err := os.Open(path)
	if err == nil {
		content, err = io.ReadAll(io.LimitReader(file, limit+1))
		_ = file.Close() // it was only read
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("--%s %q cannot be read: %w; check the path", flag, path, failure.Err)
	}
	if len(content) > limit {
		return nil, fmt.Errorf("--%s %q is above the limit of 1 MiB; check the path", flag, path)
	}
	return content, err
}

// addClusterRows adds what a run on workers cost, and what became of them.
func addClusterRows(t *table, r headcount.Result) {
	if r.Cluster == nil {
		return
	}
	t.row("workers",
		fmt.Sprintf("%d, with %.0f bytes of traffic a node-round", len(r.Workers), r.Cluster.BytesPerNodeRound))
	t.row("recoveries", fmt.Sprint(r.Recoveries))
	for _, w := range r.Cluster.Workers {
		if w.Lost {
			t.row("lost", w.Worker+" "+w.Reason)
		}
	}
}
