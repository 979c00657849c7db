package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/memory"
)

// remedyForOthers is for a folder with files that no sweep can resume from.
const remedyForOthers = "choose another --out, or add --force to start afresh"

// load finds the rows, and reports whether results.csv is just what this version
// would write of them.
func (f *Folder) load() (intact bool, err error) {
	path := f.path(resultsFile)
	data, err := readWhole(path)
	if errors.Is(err, fs.ErrNotExist) {
		for _, derived := range append(f.plotFiles(), f.path(summaryFile)) {
			if exists(derived) {
				return false, fmt.Errorf("%s exists, but no %s to resume from; %s",
					derived, resultsFile, remedyForOthers)
			}
		}
		return false, nil
	} else if err != nil {
		return false, err
	}
	r, err := readResults(data)
	if err != nil {
		return false, fmt.Errorf("%s %w; or %s", path, err, remedyForOthers)
	}
	ours, protocols := f.survey(r, data)
	if r.err != nil {
		return false, fmt.Errorf("%s %w; or %s", path, r.err, remedyForOthers)
	}
	f.found, f.schema.params = r.rows, r.params

	if r.format < version && len(protocols) > 0 {
		f.note("%s goes from format %d to %d, which adds columns at the end; "+
			"a headcount that knows only format %[2]d will no longer open it", path, r.format, version)
	}
	switch {
	case !ours.differs && ours.rest == "":
		return !ours.longer && r.format == version, nil
	case !ours.differs && r.doubtful == 1 && isTornRow(ours.rest, protocols):
		f.note("%s ends in a torn row, which is dropped", path)
		return false, nil
	case r.doubtful > 0:
		f.note("%s: %v; lines left out in all: %d; any runs that they held are run again", path, r.doubt, r.doubtful)
	}
	return false, f.setAside(data)
}

func (f *Folder) note(format string, values ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, values...))
}

// readWhole returns the text of results.csv, and makes no second copy of it.
func readWhole(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", fmt.Errorf("%w; %s", err, remedyForOthers)
	}
	if !info.Mode().IsRegular() || info.Size() > maxResultsBytes {
		return "", fmt.Errorf("%s is no regular file within the limit of %d MiB; choose another --out",
			path, maxResultsBytes>>20)
	}
	if room := memory.Available(); !room.Holds(info.Size()) {
		return "", fmt.Errorf("%s has %s, and %v; resume with more memory",
			path, humanize.IBytes(uint64(info.Size())), room)
	}
	var text strings.Builder
	text.Grow(int(info.Size()))
	file, err := os.Open(path)
	if err == nil {
		_, err = io.Copy(&text, file)
		err = cmp.Or(err, file.Close())
	}
	if err != nil {
		return "", fmt.Errorf("%w; %s", err, remedyForOthers)
	}
	return text.String(), nil
}

// survey passes over the rows. It compares data with what a sweep would write of
// them, notes their scripts, and returns the names of their protocols.
func (f *Folder) survey(r *reading, data string) (ours *comparison, protocols []string) {
	ours, named := &comparison{rest: data}, map[string]bool{}
	_ = r.write(ours, func(yield func(row) bool) { // a comparison cannot fail
		for old := range r.rows {
			named[old.Protocol] = true
			digests := f.scripts[old.Protocol]
			if old.ScriptDigest != "" && !slices.Contains(digests, old.ScriptDigest) {
				f.scripts[old.Protocol] = append(digests, old.ScriptDigest)
			}
			if !yield(old) {
				return
			}
		}
	})
	return ours, slices.Collect(maps.Keys(named))
}

// A comparison holds what is written to it against a text.
type comparison struct {
	// rest is the part of the text that nothing has been held against.
	rest string
	// longer says that what was written goes on where the text ends.
	differs, longer bool
}

func (c *comparison) Write(data []byte) (int, error) {
	common := min(len(data), len(c.rest))
	c.differs = c.differs || string(data[:common]) != c.rest[:common]
	c.longer = c.longer || common < len(data)
	c.rest = c.rest[common:]
	return len(data), nil
}

// isTornRow reports whether text could be the start of a row.
func isTornRow(text string, protocols []string) bool {
	first, _, _ := strings.Cut(text, ",")
	starts := func(name string) bool { return strings.HasPrefix(name, first) }
	return !strings.ContainsAny(text, "\r\n") && slices.ContainsFunc(slices.Concat(catalog.Names(), protocols), starts)
}

// setAside keeps a results.csv that someone else has written to, since it may
// have columns or remarks of theirs.
func (f *Folder) setAside(data string) error {
	for i := 1; ; i++ {
		name := fmt.Sprintf("results-edited-%d.csv", i)
		if exists(f.path(name)) {
			continue
		}
		if err := f.store(name, strings.NewReader(data)); err != nil {
			return resumable(fmt.Errorf("%s was edited, and no copy can be kept: %w", f.path(resultsFile), err))
		}
		f.note("%s was edited; it is kept as %s, and written anew", f.path(resultsFile), name)
		return nil
	}
}
