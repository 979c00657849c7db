package historytree

// The sizes of a handle or an int32, of a record or an int64, and of a lineage.
const (
	wordBytes    = 4
	longBytes    = 8
	lineageBytes = 2*wordBytes + longBytes
)

// The sizes of a cell and of a rise, and what a level of floors takes besides its
// cells, there and in the store.
const (
	cellBytes     = 2 * wordBytes
	riseBytes     = 3 * wordBytes
	levelOverhead = 96
)

// StoreBytes forecasts the memory of a store with so many levels, each of up to
// so many classes, whose bags together have so many entries. It is generous, and
// it decides which runs of history are refused, so its figures are a promise.
func StoreBytes(levels, classes, entries float64) float64 {
	const slack, spareLevels, perLineage = 1.2, 8, 2152
	return (levels+spareLevels)*(classes+entries)*wordBytes*slack + classes*perLineage
}

// ViewBytes forecasts the memory of a view of such a store, with what its tests
// allocate and the collector has yet to free.
func ViewBytes(levels, classes float64) float64 {
	const perLineage, perLevel = 176, 8
	return classes*perLineage + levels*perLevel
}

// EarlyBytes estimates what a run of history-early holds after so many rounds,
// if the bags of a level have so many entries. Unlike [StoreBytes] it is not
// generous, since such a run is watched.
func EarlyBytes(rounds, nodes, entries float64) float64 {
	const perNode = 160
	// Only the bags that are too long to be packed take words of their own.
	fullness := min(1, entries/nodes/float64(len(shortBag{})+1))
	stored := float64(entries * fullness * fullness * fullness * wordBytes)
	return float64(rounds*(float64(nodes*longBytes)+stored)) + float64(nodes*perNode)
}

// HeldBytes returns the memory of the store, and of the leader's view and proof.
// It is for the emulator, since it tells more than the leader may know. No node
// may be stepping meanwhile.
func HeldBytes(leader *Agent, v *View, p *Proof) int64 {
	words := capacity(v.reach, v.followed, v.widths) + capacity(v.fresh, v.next, v.met) +
		capacity(p.here.least, p.below.least, p.shown)
	return leader.store.bytes() + words*wordBytes + capacity(p.unmatched)*longBytes +
		capacity(p.here.status, p.below.status, p.provedStatus)
}

// FloorsBytes forecasts the memory of one node's [Floors].
func FloorsBytes(levels, classes float64) float64 {
	const perLineage = 48
	return float64(levels*(float64(classes*cellBytes)+levelOverhead)) + float64(classes*perLineage)
}

// HeldBytes returns the memory of the floors, and their share of the store's. Like
// the function of that name, it is for the emulator.
func (f *Floors) HeldBytes(a *WideAgent) int64 {
	own := f.cells*cellBytes + int64(len(f.levels))*levelOverhead + capacity(f.rises, f.touched)*riseBytes
	return own + a.store.bytes()/int64(a.store.floors)
}

func (s *Store) bytes() int64 {
	return (int64(s.words)+capacity(s.forks))*wordBytes + s.levelBytes + capacity(s.lineages)*lineageBytes
}

func capacity[T any](slices ...[]T) (items int64) {
	for _, s := range slices {
		items += int64(cap(s))
	}
	return items
}
