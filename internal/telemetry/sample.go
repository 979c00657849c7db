package telemetry

import (
	"maps"
	"slices"
)

// SampleNodes picks size of n nodes, or all if there are no more, and returns
// them in order. It takes the leader, then stragglers for up to half of the
// places, and spreads the rest evenly, so that every shard has its share.
func SampleNodes(n, size int, stragglers []int) []int {
	size = min(size, n)
	picked := map[int]bool{0: true}
	for _, node := range stragglers[:min(len(stragglers), size/2)] {
		picked[node] = true
	}
	spread := int64(size - len(picked))
	for i := range spread {
		node := int((i + 1) * int64(n) / (spread + 1))
		for picked[node] {
			node = (node + 1) % n
		}
		picked[node] = true
	}
	return slices.Sorted(maps.Keys(picked))
}
