package historytree

import (
	"math/bits"
	"slices"
)

// A bag is the classes heard in one round, in ascending order, with repeats.
type bag []handle

// count returns how often a class occurs in b.
func (b bag) count(h handle) int64 {
	from, _ := slices.BinarySearch(b, h)
	to, _ := slices.BinarySearch(b, h+1)
	return int64(to - from)
}

// sort leaves only long bags to the library, whose calls need a deep stack. Its
// own loop has no branch that depends on the handles.
func (b bag) sort() {
	const few = 8
	if len(b) > few {
		slices.Sort(b)
		return
	}
	for i := 1; i < len(b); i++ {
		last := b[i]
		for j, h := range b[:i] {
			b[j], last = min(h, last), max(h, last)
		}
		b[i] = last
	}
}

// A record is a bag in one word, which is never 0. A short bag is packed into
// the word: below packedBit lie its handles, each plus 1, the first lowest. For
// any other the word says where it lies: from the top, the number of its slab
// counted from 1, its offset, and its length. With outdegreeBit, the last of those
// words is not part of the bag: it is an outdegree that differs from the bag's size.
type record uint64

const (
	packedBit    record = 1 << 63
	outdegreeBit record = 1 << 62
	handleBits          = 21
	offsetBits          = 20
	lengthBits          = 24
)

// A shortBag has room for the longest bag that can be packed.
type shortBag [63 / handleBits]handle

// pack returns the record of a short bag.
func (b bag) pack() record {
	r := packedBit
	for i, h := range b {
		r |= record(h+1) << (handleBits * i % 64)
	}
	return r
}

// read returns the bag of a record. A packed one is unpacked into room.
func (s *Store) read(r record, room *shortBag) bag {
	if r < packedBit {
		return s.stored(r)
	}
	return r.appendTo(room[:0])
}

// appendTo appends the bag of a packed record.
func (r record) appendTo(b bag) bag {
	const mask = 1<<handleBits - 1
	length := len(b) + int(uint(bits.Len64(uint64(r-packedBit))+handleBits-1)/handleBits)
	return append(b, handle(r&mask)-1, handle(r>>handleBits&mask)-1, handle(r>>(2*handleBits)&mask)-1)[:length]
}

// stored returns the bag of a record that is not packed.
func (s *Store) stored(r record) bag {
	words := s.wordsOf(r)
	return words[:len(words)-int(r/outdegreeBit)]
}

func (s *Store) wordsOf(r record) []handle {
	slab := s.slabs.load()[r%outdegreeBit>>(offsetBits+lengthBits)-1]
	return slab[r>>lengthBits%(1<<offsetBits):][:r%(1<<lengthBits)]
}

// outdegree returns how many messages each member of a class sent in its last round,
// given its record and the bag of that.
func (s *Store) outdegree(r record, heard bag) int64 {
	if r&(packedBit|outdegreeBit) == outdegreeBit {
		return int64(s.wordsOf(r)[len(heard)])
	}
	return int64(len(heard))
}

// same reports whether two records are of equal bags and outdegrees. A store packs
// either all bags of one length that have no outdegreeBit, or none.
func (s *Store) same(a, b record) bool {
	return a == b || a|b < packedBit && a^b < outdegreeBit && slices.Equal(s.wordsOf(a), s.wordsOf(b))
}
