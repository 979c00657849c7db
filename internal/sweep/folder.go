package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
)

// The tables of a folder.
const (
	resultsFile = "results.csv"
	summaryFile = "summary.csv"
)

// A Folder holds the results of any number of grids. One sweep at a time has it,
// for one call of [Plan.Run].
type Folder struct {
	// Notes tell the user what was found amiss in results.csv, and done about it.
	Notes []string

	dir  string
	lock io.Closer
	// found yields the rows that the folder had when it was opened.
	found iter.Seq[row]
	// scripts has the digests that those rows have for each name of a script.
	scripts map[string][]string
	schema  schema
	results *os.File
}

func noRows(func(row) bool) {}

// errLocked says that another sweep has the folder.
var errLocked = errors.New("is in use by another sweep; wait for that, or choose another folder")

// Open makes or takes over a folder. With afresh it gives up the results there.
// Those of an earlier format are written anew in the present one, in one step.
func Open(path string, afresh bool) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("--out %s cannot be made a folder: %w; choose another", path, errors.Unwrap(err))
	}
	lock, err := lockFolder(path)
	if errors.Is(err, errLocked) {
		return nil, fmt.Errorf("--out %s %w", path, err)
	} else if err != nil {
		return nil, fmt.Errorf("--out %s cannot be opened: %w; choose another folder", path, errors.Unwrap(err))
	}
	f := &Folder{dir: path, lock: lock, found: noRows, scripts: map[string][]string{}, schema: schema{format: version}}
	if err := f.open(afresh); err != nil {
		return nil, cmp.Or(err, f.Close())
	}
	return f, nil
}

func (f *Folder) open(afresh bool) (err error) {
	intact := false
	if !afresh {
		if intact, err = f.load(); err != nil {
			return err
		}
	}
	// A file that is intact is not copied, for which the disk may have no room.
	if intact {
		err = f.openResults()
	} else {
		err = f.keep(f.found)
	}
	if err == nil {
		return nil
	}
	err = fmt.Errorf("--out %s cannot be written: %w", f.dir, err)
	if afresh || !exists(f.path(resultsFile)) {
		return fmt.Errorf("%w; put that right, or choose another folder", err)
	}
	return resumable(err)
}

// Close lets another sweep have the folder.
func (f *Folder) Close() error { return cmp.Or(f.closeResults(), f.lock.Close()) }

func (f *Folder) closeResults() error {
	results := f.results
	f.results = nil
	if results == nil {
		return nil
	}
	return results.Close()
}

func (f *Folder) path(name string) string { return filepath.Join(f.dir, name) }

// keep makes these the rows of results.csv, and opens it for more.
func (f *Folder) keep(rows iter.Seq[row]) error {
	write := func(w io.Writer) error { return f.schema.write(w, rows) }
	if err := cmp.Or(f.closeResults(), f.replace(resultsFile, write)); err != nil {
		return err
	}
	return f.openResults()
}

func (f *Folder) openResults() (err error) {
	f.results, err = os.OpenFile(f.path(resultsFile), os.O_WRONLY|os.O_APPEND, 0)
	return err
}

// add appends a row in one write, so that a kill can tear the last one at most.
func (f *Folder) add(r row) error {
	_, err := f.results.Write(r.line(f.schema))
	return err
}

// store is replace for content that is at hand.
func (f *Folder) store(name string, content io.Reader) error {
	return f.replace(name, func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
}

// replace writes a file whole or not at all.
func (f *Folder) replace(name string, write func(io.Writer) error) error {
	draft, err := os.Create(f.path("." + name + ".draft"))
	if err != nil {
		return err
	}
	err = cmp.Or(write(draft), draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), f.path(name))
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // err is the one to report
	}
	return err
}
