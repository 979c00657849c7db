package sweep

import "github.com/headcount-adn/headcount"

const (
	// onFile is the adversary of a run whose links come from a file.
	onFile = "network"
	// digestPrefix keeps a spreadsheet from taking a network's digest for a number.
	digestPrefix = "net-"
)

// A File is a network that a grid runs on.
type File struct {
	Network *headcount.Network
	// Label has the file's name, and the flags with which it was read.
	Label string
	// Content and Options let a worker read the file again. Only workers need them.
	Content []byte
	Options headcount.NetworkOptions
}

// digest, label and memory return zero for a grid that has no file.
func (f *File) digest() string {
	if f == nil {
		return ""
	}
	return digestPrefix + f.Network.Digest()
}

func (f *File) label() string {
	if f == nil {
		return ""
	}
	return f.Label
}

// memory is about what a worker needs to read the file, which takes three times
// its size, and to hold the network.
func (f *File) memory() int64 {
	if f == nil {
		return 0
	}
	return 3*int64(len(f.Content)) + f.Network.Memory()
}

// onItsFile returns the grid with the one size, adversary and rewiring of its file.
func (g Grid) onItsFile() (Grid, error) {
	g.Config.Network = g.File.Network
	plan, err := headcount.Config{Network: g.File.Network, Wording: headcount.AsFlags}.Plan()
	if err == nil {
		g.Nodes, g.Adversaries, g.RewireEvery = []int{plan.Nodes}, []string{onFile}, []int{plan.RewireEvery}
	}
	return g, err
}
