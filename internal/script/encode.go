package script

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"go.starlark.net/starlark"
)

// The first byte of a code. Codes are made so that whole numbers, floats, strings
// and tuples of them are in the order that sorted() gives them. Recordings hold
// digests of codes, so none of this may change.
const (
	endTag   = 0x00 // ends a string or a container, and stands for a field that is not set
	noneTag  = 0x01
	falseTag = 0x02
	trueTag  = 0x03
	// zeroTag ± n, up to n = 8, begins a whole number of n bytes. zeroTag ± longInt
	// begins a longer one, whose length comes next.
	zeroTag     = 0x10
	longInt     = 9
	floatTag    = 0x20
	fractionTag = 0x21
	stringTag   = 0x22
	bytesTag    = 0x23
	tupleTag    = 0x24
	listTag     = 0x25
	setTag      = 0x26
	dictTag     = 0x27
	// escapeTag follows a zero byte that is part of a string.
	escapeTag = 0xff
)

// These follow the name of a value in a sentence.
var (
	errTooDeep  = fmt.Errorf("contains itself, or is nested more than %d deep", maxNesting)
	errTooLarge = errors.New("is larger than the limit of " + maxBytesText + "; keep only what later rounds need")
)

// An encoder makes codes. It keeps its buffers from one to the next.
type encoder struct {
	code []byte
	// reordered says that a set or a dict was not in canonical order.
	reordered bool

	members []span // of the sets and dicts that are being encoded
	spare   []byte
}

// A span is a part of the code.
type span struct{ from, to int }

// capture returns a frozen value in canonical order that is equal to v, which it may
// freeze. It returns earlier if that is equal too, as it often is.
func (e *encoder) capture(v starlark.Value, earlier frozen) (frozen, error) {
	e.code, e.members, e.reordered = e.code[:0], e.members[:0], false
	if err := e.value(v, 0); err != nil {
		return frozen{}, err
	}
	if string(e.code) == earlier.code {
		return earlier, nil
	}
	if e.reordered {
		return decode(string(e.code))
	}
	v.Freeze()
	return frozen{v, string(e.code)}, nil
}

func (e *encoder) value(v starlark.Value, depth int) (err error) {
	if depth > maxNesting {
		return errTooDeep
	}
	switch v := v.(type) {
	case starlark.NoneType, starlark.Bool, starlark.Int, starlark.Float:
		e.code = appendScalar(e.code, v)
	case fraction:
		e.code = appendBig(appendBig(append(e.code, fractionTag), v.Num()), v.Denom())
	case starlark.String:
		err = e.text(stringTag, string(v))
	case starlark.Bytes:
		err = e.text(bytesTag, string(v))
	case starlark.Tuple:
		err = e.sequence(tupleTag, v, depth)
	case *starlark.List:
		err = e.sequence(listTag, v, depth)
	case *starlark.Set:
		err = e.set(v, depth)
	case *starlark.Dict:
		err = e.dict(v, depth)
	default:
		return fmt.Errorf("holds a value of type %s; use numbers, strings, bools, None, tuples, lists, sets and dicts",
			v.Type())
	}
	if len(e.code) > maxBytes {
		return errTooLarge
	}
	return err
}

func (e *encoder) text(tag byte, text string) error {
	if len(text) > maxBytes {
		return errTooLarge
	}
	e.code = append(e.code, tag)
	for i := range len(text) {
		e.code = append(e.code, text[i])
		if text[i] == endTag {
			e.code = append(e.code, escapeTag)
		}
	}
	e.code = append(e.code, endTag)
	return nil
}

func (e *encoder) sequence(tag byte, items starlark.Indexable, depth int) error {
	e.code = append(e.code, tag)
	for i := range items.Len() {
		if err := e.value(items.Index(i), depth+1); err != nil {
			return err
		}
	}
	e.code = append(e.code, endTag)
	return nil
}

func (e *encoder) set(set *starlark.Set, depth int) error {
	e.code = append(e.code, setTag)
	first := len(e.members)
	for member := range set.Elements() {
		from := len(e.code)
		if err := e.value(member, depth+1); err != nil {
			return err
		}
		e.members = append(e.members, span{from, len(e.code)})
	}
	e.endMembers(first)
	return nil
}

func (e *encoder) dict(dict *starlark.Dict, depth int) error {
	e.code = append(e.code, dictTag)
	first := len(e.members)
	for key, value := range dict.Entries() {
		from := len(e.code)
		if err := e.value(key, depth+1); err != nil {
			return err
		}
		if err := e.value(value, depth+1); err != nil {
			return err
		}
		e.members = append(e.members, span{from, len(e.code)})
	}
	e.endMembers(first)
	return nil
}

// endMembers sorts the members from first on, which end the code so far, and closes
// their container.
func (e *encoder) endMembers(first int) {
	members := e.members[first:]
	compare := func(a, b span) int { return bytes.Compare(e.code[a.from:a.to], e.code[b.from:b.to]) }
	if !slices.IsSortedFunc(members, compare) {
		start := members[0].from
		slices.SortFunc(members, compare)
		e.spare = e.spare[:0]
		for _, m := range members {
			e.spare = append(e.spare, e.code[m.from:m.to]...)
		}
		copy(e.code[start:], e.spare)
		e.reordered = true
	}
	e.members = e.members[:first]
	e.code = append(e.code, endTag)
}

// appendScalar appends the code of a whole number, a float, a bool or None, or
// endTag for nil.
func appendScalar(b []byte, v starlark.Value) []byte {
	switch v := v.(type) {
	case starlark.Int:
		return appendInt(b, v)
	case starlark.Float:
		return binary.BigEndian.AppendUint64(append(b, floatTag), orderedBits(float64(v)))
	case starlark.Bool:
		if v {
			return append(b, trueTag)
		}
		return append(b, falseTag)
	case starlark.NoneType:
		return append(b, noneTag)
	}
	return append(b, endTag)
}

func appendInt(b []byte, v starlark.Int) []byte {
	if word, ok := v.Uint64(); ok {
		return appendWord(b, word, false)
	}
	if word, ok := v.Int64(); ok {
		return appendWord(b, -uint64(word), true)
	}
	return appendBig(b, v.BigInt())
}

// appendWord inverts the bytes of a negative number, so that the larger magnitude
// comes first.
func appendWord(b []byte, magnitude uint64, negative bool) []byte {
	length := (bits.Len64(magnitude) + 7) / 8
	tag := zeroTag + length
	if negative {
		tag, magnitude = zeroTag-length, ^magnitude
	}
	b = append(b, byte(tag))
	return binary.BigEndian.AppendUint64(b, magnitude<<(64-8*length))[:len(b)+length]
}

func appendBig(b []byte, v *big.Int) []byte {
	magnitude := v.Bytes()
	if len(magnitude) < longInt {
		b = append(b, byte(zeroTag+v.Sign()*len(magnitude)))
	} else {
		b = append(b, byte(zeroTag+v.Sign()*longInt))
		magnitude = append(binary.BigEndian.AppendUint32(nil, uint32(len(magnitude))), magnitude...)
	}
	if v.Sign() < 0 {
		invert(magnitude)
	}
	return append(b, magnitude...)
}

func invert(b []byte) {
	for i := range b {
		b[i] = ^b[i]
	}
}

const signBit = 1 << 63

// orderedBits returns a number that rises with x. CPUs differ in the bits of the
// NaNs that they make, so all NaNs give the same.
func orderedBits(x float64) uint64 {
	switch {
	case math.IsNaN(x):
		return math.MaxUint64
	case math.Signbit(x):
		return ^math.Float64bits(x)
	}
	return math.Float64bits(x) | signBit
}
