package sweep

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// The files of a folder. A plot is an SVG and a PNG.
const (
	resultsFile    = "results.csv"
	summaryFile    = "summary.csv"
	roundsPlot     = "rounds"
	collectionPlot = "collection"
)

// derivedFiles are written anew by every sweep.
func derivedFiles() []string {
	return []string{summaryFile, roundsPlot + ".svg", roundsPlot + ".png", collectionPlot + ".svg", collectionPlot + ".png"}
}

// A Folder holds the results of any number of grids. One sweep at a time has it.
type Folder struct {
	// Notes tell the user what was found amiss in results.csv, and done about it.
	Notes []string

	dir     *os.File // holds the lock
	rows    []row
	results *os.File
}

// Open makes or takes over a folder. With afresh it gives up the results there.
func Open(path string, afresh bool) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("--out %s cannot be made a folder: %w; choose another", path, errors.Unwrap(err))
	}
	dir, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("--out %s cannot be read: %w; choose another folder", path, errors.Unwrap(err))
	}
	f := &Folder{dir: dir}
	if !tryLock(dir) {
		err = fmt.Errorf("--out %s is in use by another sweep; wait for that, or choose another folder", path)
	} else if !afresh {
		err = f.load()
	}
	if err == nil {
		if err = f.keep(f.rows); err != nil {
			err = fmt.Errorf("--out %s cannot be written: %w; choose another folder", path, err)
		}
	}
	if err != nil {
		return nil, cmp.Or(err, f.Close())
	}
	return f, nil
}

// Close lets another sweep have the folder.
func (f *Folder) Close() error { return cmp.Or(f.closeResults(), f.dir.Close()) }

func (f *Folder) closeResults() error {
	results := f.results
	if f.results = nil; results == nil {
		return nil
	}
	return results.Close()
}

func (f *Folder) path(name string) string { return filepath.Join(f.dir.Name(), name) }

func (f *Folder) load() error {
	const remedy = "choose another --out, or add --force to start afresh"
	path := f.path(resultsFile)
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		for _, name := range derivedFiles() {
			if _, err := os.Lstat(f.path(name)); err == nil {
				return fmt.Errorf("%s exists, but no %s to resume from; %s", f.path(name), resultsFile, remedy)
			}
		}
		return nil
	case err == nil && (!info.Mode().IsRegular() || info.Size() > maxResultsBytes):
		return fmt.Errorf("%s is no regular file within the limit of %d MiB; choose another --out", path, maxResultsBytes>>20)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("%w; %s", err, remedy)
	}
	r, err := readResults(data)
	if err != nil {
		return fmt.Errorf("%s %w; or %s", path, err, remedy)
	}
	f.rows = r.rows

	ours := encodeResults(r.rows)
	switch rest, begins := bytes.CutPrefix(data, ours); {
	case bytes.HasPrefix(ours, data):
		return nil
	case begins && r.doubtful == 1 && !bytes.ContainsAny(rest, "\r\n") && startsLikeRow(rest):
		f.Notes = append(f.Notes, path+" ends in a torn row, which is dropped")
		return nil
	case r.doubtful > 0:
		f.Notes = append(f.Notes, fmt.Sprintf("%s: %v; lines left out in all: %d; any runs that they held are run again", path, r.doubt, r.doubtful))
	}
	return f.setAside(data)
}

func startsLikeRow(line []byte) bool {
	first, _, _ := bytes.Cut(line, []byte(","))
	return slices.ContainsFunc(Protocols(), func(name string) bool { return bytes.HasPrefix([]byte(name), first) })
}

// setAside keeps a results.csv that someone else has written to, since it may
// have columns or remarks of theirs.
func (f *Folder) setAside(data []byte) error {
	for i := 1; ; i++ {
		name := fmt.Sprintf("results-edited-%d.csv", i)
		if _, err := os.Lstat(f.path(name)); err == nil {
			continue
		}
		if err := f.replace(name, data); err != nil {
			return fmt.Errorf("%s was edited, and no copy can be kept: %w; choose another --out", f.path(resultsFile), err)
		}
		f.Notes = append(f.Notes, fmt.Sprintf("%s was edited; it is kept as %s, and written anew", f.path(resultsFile), name))
		return nil
	}
}

// keep makes these the rows of results.csv, and opens it for more.
func (f *Folder) keep(rows []row) (err error) {
	if err := cmp.Or(f.closeResults(), f.replace(resultsFile, encodeResults(rows))); err != nil {
		return err
	}
	f.rows = rows
	f.results, err = os.OpenFile(f.path(resultsFile), os.O_WRONLY|os.O_APPEND, 0)
	return err
}

// add appends a row in one write, so that a kill can tear the last one at most.
func (f *Folder) add(r row) error {
	if _, err := f.results.Write(appendLine(nil, r.columns(), column.text)); err != nil {
		return err
	}
	f.rows = append(f.rows, r)
	return nil
}

// replace writes a file whole or not at all.
func (f *Folder) replace(name string, data []byte) error {
	draft, err := os.Create(f.path("." + name + ".draft"))
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	if err = cmp.Or(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), f.path(name))
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // err is the one to report
	}
	return err
}
