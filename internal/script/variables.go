package script

import (
	"go.starlark.net/starlark"
)

// longestVariable returns the longest value that the running function has in a variable
// or has put into the node. It does not look inside containers, which would be slow.
func longestVariable(thread *starlark.Thread) (longest variable) {
	frame := thread.DebugFrame(0)
	for i := range frame.NumLocals() {
		binding, v := frame.Local(i)
		if n, ok := v.(*node); ok {
			for place, field := range n.touched {
				longest.consider("node.", n.machine.fields[place], field)
			}
			continue
		}
		longest.consider("", binding.Name, v)
	}
	if function, ok := frame.Callable().(*starlark.Function); ok && function.Name() == "<toplevel>" {
		for name, v := range function.Globals() {
			longest.consider("", name, v)
		}
	}
	return longest
}

type variable struct {
	prefix, name string
	length       int
}

// consider breaks a tie by the name, since globals come in no fixed order.
func (longest *variable) consider(prefix, name string, v starlark.Value) {
	if length := lengthOf(v); length > longest.length || length == longest.length && name < longest.name {
		*longest = variable{prefix, name, length}
	}
}

// lengthOf counts the items of a list, the bytes of a string or the bits of a long
// number. Nothing else can double in one step.
func lengthOf(v starlark.Value) int {
	switch v := v.(type) {
	case starlark.String, starlark.Bytes, starlark.Tuple, *starlark.List:
		return starlark.Len(v)
	case fraction:
		return max(v.Num().BitLen(), v.Denom().BitLen())
	case starlark.Int:
		if !isShort(v) {
			return v.BigInt().BitLen()
		}
	}
	return 0
}
