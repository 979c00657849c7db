package web

import (
	"crypto/rand"
	"net/http"
	"slices"
	"sync"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/memory"
)

// A file gives a run its links. It is in memory, is known by an id and never by
// a path, and does not change.
type file struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Kind is "network" or "recording".
	Kind string `json:"kind"`
	// Protocol is the one that a recording has, and Script its text if it is a script.
	Protocol string      `json:"protocol,omitempty"`
	Script   *scriptText `json:"script,omitempty"`
	// Reading has the rows that "headcount inspect" prints.
	Reading  [][2]string `json:"reading"`
	Warnings []string    `json:"warnings,omitempty"`

	network   *headcount.Network
	recording *headcount.Recording
	labels    []string
	// size is the memory that it holds.
	size int64
}

func networkFile(network *headcount.Network) *file {
	summary := network.Summary()
	f := &file{Name: summary.File, Kind: "network", Reading: display.NetworkRows(summary), network: network, size: network.Memory()}
	f.Warnings, f.labels = summary.Warnings, network.Labels()
	f.size += labelBytes * int64(len(f.labels))
	return f
}

const (
	// servedID is the id of the operator's network.
	servedID = "served"
	// labelBytes is the size of a string whose text the network holds already.
	labelBytes = 16
	// leastFileRoom is for the counterexamples of a server that takes no uploads.
	leastFileRoom = 1 << 20
	// maxCachedFiles is how many files a fileCache keeps at most.
	maxCachedFiles = 64
)

// A fileCache keeps the files that were used last. A run holds on to its own.
type fileCache struct {
	served *file // may be nil
	// The files take their size from the budget, and no more than room together.
	budget *memory.Budget
	room   int64

	mu    sync.Mutex
	files []*file // the latest to be used comes last
}

// add gives f an id that cannot be guessed. Its size has been taken from the
// budget, and is within the room.
func (c *fileCache) add(f *file) {
	f.ID = rand.Text()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.files = append(c.files, f)
	var size int64
	for i, kept := range slices.Backward(c.files) {
		if size += kept.size; size > c.room || len(c.files)-i > maxCachedFiles {
			for _, old := range c.files[:i+1] {
				c.budget.Give(old.size)
			}
			c.files = slices.Delete(c.files, 0, i+1)
			return
		}
	}
}

func (c *fileCache) find(id string) (*file, error) {
	if id == servedID && c.served != nil {
		return c.served, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.files, func(f *file) bool { return f.ID == id })
	if i < 0 {
		return nil, badSetting("file", "%.40q is not on this server, which keeps only the latest uploads; upload it again", id)
	}
	f := c.files[i]
	c.files = append(slices.Delete(c.files, i, i+1), f)
	return f, nil
}

func (s *server) getFile(w http.ResponseWriter, r *http.Request) error {
	f, err := s.files.find(r.PathValue("id"))
	if err != nil {
		return refuse(http.StatusNotFound, "%v", err)
	}
	return respond(w, http.StatusOK, f)
}
