package script

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"strings"

	"go.starlark.net/starlark"
)

var errMalformed = errors.New("a value of a script is malformed")

// decode returns the value that has this code. The code may come from another
// process, so nothing in it is trusted.
func decode(code string) (frozen, error) {
	if len(code) > maxBytes {
		return frozen{}, errMalformed
	}
	d := decoder{rest: code}
	v := d.value(0)
	if d.failed || d.rest != "" {
		return frozen{}, errMalformed
	}
	v.Freeze()
	return frozen{v, code}, nil
}

// A decoder that has failed goes on with harmless values, and reads nothing more.
type decoder struct {
	rest   string
	failed bool
}

func (d *decoder) require(ok bool) {
	if !ok {
		d.rest, d.failed = "", true
	}
}

func (d *decoder) take(n int) (taken string) {
	d.require(n >= 0 && n <= len(d.rest))
	if !d.failed {
		taken, d.rest = d.rest[:n], d.rest[n:]
	}
	return taken
}

// word reads a number of up to 8 bytes.
func (d *decoder) word(length int) uint64 {
	var b [8]byte
	copy(b[8-length:], d.take(length))
	return binary.BigEndian.Uint64(b[:])
}

// more reports whether a container has another member, or else reads its end.
func (d *decoder) more() bool {
	if d.rest != "" && d.rest[0] != endTag {
		return true
	}
	d.take(1)
	return false
}

func (d *decoder) value(depth int) starlark.Value {
	d.require(depth <= maxNesting)
	tag := int(d.word(1))
	switch tag {
	case noneTag:
		return starlark.None
	case falseTag, trueTag:
		return starlark.Bool(tag == trueTag)
	case floatTag:
		return starlark.Float(fromOrderedBits(d.word(8)))
	case fractionTag:
		return d.fraction()
	case stringTag:
		return starlark.String(d.text())
	case bytesTag:
		return starlark.Bytes(d.text())
	case tupleTag:
		return starlark.Tuple(d.items(depth))
	case listTag:
		return starlark.NewList(d.items(depth))
	case setTag:
		members := d.items(depth)
		set := starlark.NewSet(len(members))
		for _, member := range members {
			d.require(set.Insert(member) == nil)
		}
		return set
	case dictTag:
		dict := new(starlark.Dict)
		for d.more() {
			key := d.value(depth + 1)
			d.require(dict.SetKey(key, d.value(depth+1)) == nil)
		}
		return dict
	}
	return d.int(tag)
}

func (d *decoder) items(depth int) (items []starlark.Value) {
	for d.more() {
		items = append(items, d.value(depth+1))
	}
	return items
}

func (d *decoder) text() string {
	var text strings.Builder
	for {
		text.WriteString(d.take(strings.IndexByte(d.rest, endTag)))
		d.take(1)
		if d.rest == "" || d.rest[0] != escapeTag {
			return text.String()
		}
		d.take(1)
		text.WriteByte(endTag)
	}
}

func (d *decoder) int(tag int) starlark.Int {
	length, negative := max(tag-zeroTag, zeroTag-tag), tag < zeroTag
	d.require(length <= longInt)
	switch {
	case length < longInt && !negative:
		return starlark.MakeUint64(d.word(length))
	case length == longInt && negative:
		length = int(^uint32(d.word(4)))
	case length == longInt:
		length = int(d.word(4))
	}
	magnitude, v := []byte(d.take(length)), new(big.Int)
	if !negative {
		return starlark.MakeBigInt(v.SetBytes(magnitude))
	}
	invert(magnitude)
	return starlark.MakeBigInt(v.Neg(v.SetBytes(magnitude)))
}

func (d *decoder) fraction() starlark.Value {
	numerator := d.int(int(d.word(1)))
	denominator := d.int(int(d.word(1)))
	d.require(denominator.Sign() > 0)
	if d.failed {
		return starlark.None
	}
	return fraction{new(big.Rat).SetFrac(numerator.BigInt(), denominator.BigInt())}
}

func fromOrderedBits(bits uint64) float64 {
	if bits&signBit == 0 {
		return math.Float64frombits(^bits)
	}
	return math.Float64frombits(bits &^ signBit)
}
