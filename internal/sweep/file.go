package sweep

import "github.com/headcount-adn/headcount"

// onFile is the adversary of a run whose links come from a file.
const onFile = "network"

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
	return networkPrefix + f.Network.Digest()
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

// onItsFile returns the grid with what its file decides: the size, the rewiring, the
// direction of the links, and the leaders unless the grid has a list of them.
func (g Grid) onItsFile() (Grid, error) {
	g.Config.Network = g.File.Network
	plan, err := planAnyProtocol(headcount.Config{Network: g.File.Network})
	if err != nil {
		return g, err
	}
	g.Nodes, g.RewireEvery = []int{plan.Nodes}, []int{plan.RewireEvery}
	g.Leaders = or(g.Leaders, plan.Model.LeaderCount())
	g.Config.Model.Directed = g.Config.Model.Directed || plan.Model.Directed
	if len(g.ConnectedEvery) > 0 {
		g.Config.Model.ConnectedEvery = 1 // even a T of 1 forbids bridges, once it is asked for
	}
	return g, nil
}
