package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/headcount-adn/headcount"
)

// An outFlag is a flag that names a file for the command to write.
type outFlag struct {
	cmd  *cobra.Command
	name string
	path *string
}

// namesOutput is the annotation of every outFlag.
const namesOutput = "headcount-output"

// addOutFlag adds such a flag to cmd, and with the first of them --force.
func addOutFlag(cmd *cobra.Command, name, usage string) outFlag {
	flags := cmd.Flags()
	f := outFlag{cmd, name, flags.String(name, "", usage)}
	flags.Lookup(name).Annotations = map[string][]string{namesOutput: nil}
	if flags.Lookup("force") == nil {
		flags.Bool("force", false, "overwrite output files that exist")
	}
	return f
}

func (f outFlag) given() bool { return f.cmd.Flags().Changed(f.name) }

// create opens the file. It refuses to replace a regular file without --force,
// and in any case one that another flag names. An empty file has nothing to lose,
// and is what a run that was killed may leave.
func (f outFlag) create() (*outFile, error) {
	path := *f.path
	if path == "" || path == "-" {
		return nil, fmt.Errorf("--%s cannot be %q; name a file", f.name, path)
	}
	out, flags := &outFile{}, os.O_WRONLY|os.O_CREATE
	switch info, err := os.Stat(path); {
	case err != nil:
		out.created, flags = true, flags|os.O_EXCL
	case info.Mode().IsRegular():
		if other := f.otherFlagFor(info); other != "" {
			return nil, fmt.Errorf("--%s and --%s both name %s; give --%[1]s a file of its own", f.name, other, path)
		}
		if slices.ContainsFunc(f.cmd.Flags().Args(), func(input string) bool { return names(input, info) }) {
			return nil, fmt.Errorf("--%s names %s, which this command reads; give it a file of its own", f.name, path)
		}
		if force, _ := f.cmd.Flags().GetBool("force"); !force && info.Size() > 0 {
			return nil, fmt.Errorf("--%s %s exists; choose another name, or add --force to overwrite it", f.name, path)
		}
		out.stale = true
	}
	var err error
	if out.file, err = os.OpenFile(path, flags, 0o666); err != nil {
		return nil, fmt.Errorf("--%s %s cannot be written: %w; name a file in a folder that you can write to",
			f.name, path, errors.Unwrap(err))
	}
	return out, nil
}

// extension creates the file, if the flag is given, and hands it to use.
func (f outFlag) extension(use func(*headcount.Config, *outFile)) extension {
	open := func(cfg *headcount.Config) (closer func() error, err error) {
		if !f.given() {
			return nil, nil
		}
		file, err := f.create()
		if err != nil {
			return nil, err
		}
		use(cfg, file)
		return file.Close, nil
	}
	return extension{configure: func(*headcount.Config) error { return nil }, open: open}
}

// otherFlagFor returns another flag that writes or reads the file, if any does.
func (f outFlag) otherFlagFor(file fs.FileInfo) (name string) {
	f.cmd.Flags().Visit(func(other *pflag.Flag) {
		if _, writes := other.Annotations[namesOutput]; other.Name != f.name && (writes || other.Name == "network") {
			if names(other.Value.String(), file) {
				name = other.Name
			}
		}
	})
	return name
}

func names(path string, file fs.FileInfo) bool {
	info, err := os.Stat(path)
	return err == nil && os.SameFile(file, info)
}

// An outFile changes nothing until its first write. So a run that is refused
// after its files are open leaves no new one behind, and empties no old one.
type outFile struct {
	file    *os.File
	created bool // by this command, and still empty
	stale   bool // it still has the contents that --force gave up
}

func (o *outFile) Write(data []byte) (int, error) {
	if o.stale {
		if err := o.file.Truncate(0); err != nil {
			return 0, err
		}
	}
	n, err := o.file.Write(data)
	o.created, o.stale = o.created && n == 0, false
	return n, err
}

func (o *outFile) Close() error {
	err := o.file.Close()
	if o.created {
		return os.Remove(o.file.Name())
	}
	return err
}
