package historytree

import "unsafe"

// StoreBytes forecasts the memory of a store with so many levels, each of up to
// so many classes, whose bags together have so many entries.
func StoreBytes(levels, classes, entries float64) float64 {
	const (
		word = float64(unsafe.Sizeof(handle(0)))
		// For the ends of pages, the allocator's rounding, and the lists of pages.
		slack = 1.2
		// A lineage's last page may be all but empty.
		perLineage = float64(unsafe.Sizeof(lineage{})) + pageWords*word
	)
	return (levels+recordsPerPage)*(classes+entries)*word*slack + classes*perLineage
}

// ViewBytes forecasts the memory of a view of such a store.
func ViewBytes(levels, classes float64) float64 {
	const (
		// A track, its reach and its place in the queue, in slices that may have
		// doubled; and what one test allocates.
		perLineage = 2*(float64(unsafe.Sizeof(track{}))+4+4) + 80
		// A width, and as much again that the collector has yet to free.
		perLevel = 2 * 4
	)
	return classes*perLineage + levels*perLevel
}
