package script

import "go.starlark.net/starlark"

// A frozen is a value that cannot change, in canonical order. Any number of
// goroutines may read it. The zero value is a field that is not set.
type frozen struct {
	value starlark.Value
	// code may be left empty if the value is short. That saves an allocation for
	// most fields in most rounds.
	code string
}

func isShort(v starlark.Value) bool {
	switch v := v.(type) {
	case starlark.Int:
		_, fits := v.Int64()
		return fits
	case starlark.Bool, starlark.Float, starlark.NoneType:
		return true
	}
	return false
}

// size is that of the code, but 0 for a short value, whether or not it has its code.
func (f frozen) size() int {
	if f.code == "" || isShort(f.value) {
		return 0
	}
	return len(f.code)
}

func (f frozen) appendCode(b []byte) []byte {
	if f.code == "" {
		return appendScalar(b, f.value)
	}
	return append(b, f.code...)
}

// is reports whether v is the very container that f holds.
func (f frozen) is(v starlark.Value) bool {
	switch v.(type) {
	case *starlark.List, *starlark.Set, *starlark.Dict:
		return v == f.value
	}
	return false
}

// thaw returns a copy of a frozen value that may be changed, and whether any part of
// it can be. No container is in the copy twice, just as if it had been decoded.
func thaw(v starlark.Value) (thawed starlark.Value, mutable bool) {
	switch v := v.(type) {
	case *starlark.List:
		items := make([]starlark.Value, v.Len())
		for i := range items {
			items[i], _ = thaw(v.Index(i))
		}
		return starlark.NewList(items), true
	case *starlark.Set:
		set := starlark.NewSet(v.Len())
		for member := range v.Elements() {
			_ = set.Insert(member) // it was a member before
		}
		return set, true
	case *starlark.Dict:
		dict := starlark.NewDict(v.Len())
		for key, value := range v.Entries() {
			value, _ = thaw(value)
			_ = dict.SetKey(key, value) // it was a key before
		}
		return dict, true
	case starlark.Tuple:
		var items starlark.Tuple
		for i := range v {
			item, mutable := thaw(v[i])
			if mutable && items == nil {
				items = append(items, v...)
			}
			if mutable {
				items[i] = item
			}
		}
		if items != nil {
			return items, true
		}
	}
	return v, false
}
