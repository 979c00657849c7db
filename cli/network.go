package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/recording"
	"github.com/headcount-adn/headcount/internal/script"
)

// readingFlags say how a file becomes rounds, for run and inspect alike.
type readingFlags struct {
	cmd     *cobra.Command
	all     *pflag.FlagSet
	options headcount.NetworkOptions
	// content, if it is set, gets a copy of what is read.
	content *bytes.Buffer
}

func addReadingFlags(cmd *cobra.Command) *readingFlags {
	f := &readingFlags{cmd: cmd, options: headcount.NetworkOptions{Wording: headcount.AsFlags}}
	f.all = display.NetworkFlags(&f.options)
	cmd.Flags().AddFlagSet(f.all)
	complete(cmd, "columns", []string{"i,j", "i,j,w", "t,i,j", "i,j,t", "i,j,w,t", "i,j,start,end"})
	for _, flag := range []string{"format", "separator", "window", "leader", "disconnected"} {
		complete(cmd, flag, display.NetworkChoices(flag))
	}
	return f
}

// given returns a flag that was given and passes the test, or "".
func (f *readingFlags) given(test func(*pflag.Flag) bool) (name string) {
	f.all.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && test(flag) {
			name = flag.Name
		}
	})
	return name
}

// read reads the file at path, or standard input for "-".
func (f *readingFlags) read(path string) (*headcount.Network, error) {
	if name := f.given(func(flag *pflag.Flag) bool { return flag.Value.String() == "" }); name != "" {
		return nil, fmt.Errorf("--%s is empty; give it a value, or leave it out", name)
	}
	options := f.options
	// A command that has --directed as a setting has taken the flag.
	options.Name, options.Directed = path, f.cmd.Flag("directed").Value.String() == "true"
	// A read from a pipe or a terminal cannot be cancelled, only left behind.
	var network *headcount.Network
	done := make(chan error, 1)
	go func() {
		var err error
		network, err = f.open(options)
		done <- err
	}()
	select {
	case err := <-done:
		return network, err
	case <-f.cmd.Context().Done():
		return nil, f.cmd.Context().Err()
	}
}

func (f *readingFlags) open(options headcount.NetworkOptions) (*headcount.Network, error) {
	if options.Name == "-" {
		if in, ok := f.cmd.InOrStdin().(*os.File); ok && term.IsTerminal(int(in.Fd())) {
			note(f.cmd, "reading from the keyboard: type a link such as 1 2 on each line, then Ctrl-D")
		}
		return headcount.ReadNetwork(f.copying(f.cmd.InOrStdin()), options)
	}
	const remedy = "name a network file, or - for standard input"
	file, err := os.Open(options.Name)
	if err != nil {
		return nil, fmt.Errorf("cannot read %q: %w; %s", options.Name, errors.Unwrap(err), remedy)
	}
	defer func() { _ = file.Close() }() // only read
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%q is a folder; %s", options.Name, remedy)
	}
	network, err := headcount.ReadNetwork(f.copying(file), options)
	if err != nil && recording.IsSigned(file) {
		return nil, fmt.Errorf("%q is a recording, not a network file; give it to headcount replay", options.Name)
	}
	if err != nil && script.IsFile(options.Name) {
		return nil, fmt.Errorf("%q is a script, not a network file; give it to headcount run --protocol", options.Name)
	}
	return network, err
}

func (f *readingFlags) copying(r io.Reader) io.Reader {
	if f.content == nil {
		return r
	}
	return io.TeeReader(r, f.content)
}

// networkFlags are --network and the flags that read its file.
type networkFlags struct {
	*readingFlags
	path string
}

func newNetworkFlags(cmd *cobra.Command) *networkFlags {
	f := &networkFlags{}
	cmd.Flags().StringVar(&f.path, "network", "",
		"take the links, n and Δ from this `file`, or - for standard input; see headcount inspect")
	f.readingFlags = addReadingFlags(cmd)
	return f
}

// network returns nil without --network.
func (f *networkFlags) network() (*headcount.Network, error) {
	if f.cmd.Flags().Changed("network") {
		return f.read(f.path)
	} else if f.options.Format == "json" && f.cmd.Flag("json") != nil {
		return nil, errors.New("--format names the format of a --network file; for a result in JSON, use --json")
	} else if name := f.given(func(*pflag.Flag) bool { return true }); name != "" {
		return nil, fmt.Errorf("--%s applies to a network from a file; add --network FILE, or leave it out", name)
	}
	return nil, nil
}

func addNetworkFlags(cmd *cobra.Command) extension {
	f := newNetworkFlags(cmd)
	return extension{configure: func(cfg *headcount.Config) (err error) {
		cfg.Network, err = f.network()
		return err
	}}
}

// addNetworkRows says when in the file's own time the run's main rounds were, and
// how much of the run was the file's own.
func addNetworkRows(t *table, r headcount.Result) {
	s := r.Network
	if s == nil {
		return
	}
	if r.Rounds < int64(s.Snapshots) {
		t.row("snapshots",
			fmt.Sprintf("the first %s of %s", humanize.Comma(r.Rounds), humanize.Comma(int64(s.Snapshots))))
	}
	if s.Known != nil && r.Model.LeaderCount() > 0 {
		t.row("leader knew", display.Moment(s.Known))
	}
	if s.Earliest != nil && r.Model.LeaderCount() == 1 {
		t.row("earliest", display.Earliest(s.Earliest))
	}
	if s.End != nil {
		t.row("last round", display.Moment(s.End))
	}
	for _, row := range alterationRows(r) {
		t.row(row[:]...)
	}
}

// alterationRows say where a run had other links than its file, or than its model.
func alterationRows(r headcount.Result) (rows [][2]string) {
	s := r.Network
	if s == nil {
		return nil
	}
	if s.End != nil && s.End.Pass > 1 {
		rows = append(rows,
			[2]string{"passes", "the file ran out, and was played " + humanize.Comma(s.End.Pass) + " times"})
	}
	rounds := fmt.Sprintf("%s of the %s rounds", humanize.Comma(s.DisconnectedRounds), humanize.Comma(r.Rounds))
	switch {
	case s.BridgesAdded > 0 && s.OwnLinks > 0:
		rounds += ", beside " + humanize.Comma(s.OwnLinks) + " of the file's own links"
		fallthrough
	case s.BridgesAdded > 0:
		rows = append(rows, [2]string{"bridges", humanize.Comma(s.BridgesAdded) + " added, in " + rounds})
	case s.DisconnectedRounds > 0:
		rows = append(rows, [2]string{"links", "the file's own, which were not connected in " + rounds})
	}
	return rows
}
