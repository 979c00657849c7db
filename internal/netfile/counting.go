package netfile

import "slices"

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func share(part, whole int) float64 { return float64(part) / float64(whole) }

// common counts the keys that two maps share.
func common[V any](a, b map[string]V) (n int) {
	for key := range a {
		_, ok := b[key]
		n += count(ok)
	}
	return n
}

// filter returns a new slice of the items that pass the test.
func filter[T any](items []T, test func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !test(item) })
}
