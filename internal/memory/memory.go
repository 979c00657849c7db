// Package memory keeps the process from being ended for lack of memory. A [Room]
// is what the machine, the control groups of a container and ulimit allow. A
// [Budget] shares that among runs, and a [Watch] follows one run as it grows.
package memory

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"
)

// Base is what the program needs for itself, whatever it runs. Each forecast
// includes it, so a sum of forecasts counts it too often.
const Base = 40 << 20

// A Room is an amount of memory. The zero value says that it is not known.
type Room struct {
	Bytes int64
	// Source names what sets it, such as "this machine".
	Source string
}

// Holds reports whether so many bytes fit. They do in a room that is not known.
func (r Room) Holds(bytes int64) bool { return r.Bytes == 0 || bytes <= r.Bytes }

// String returns a clause such as "this machine has room for 2.0 GiB".
func (r Room) String() string {
	return fmt.Sprintf("%s has room for %s", r.Source, humanize.IBytes(uint64(r.Bytes)))
}

// Capacity returns what this process may take in all, with what it holds
// already. It is measured once, so all who ask get the same answer.
func Capacity() Room { return capacity() }

var capacity = sync.OnceValue(func() Room { return least(bounds(), private(), 0) })

// Available returns what this process may take now, on top of what it holds.
// Garbage that has not been collected counts as held.
func Available() Room { return least(bounds(), class("heap/free"), class("heap/released")) }

// Ask is Available, after a garbage collection if so many bytes do not fit without.
func Ask(bytes int64) Room {
	if room := Available(); room.Holds(bytes) {
		return room
	}
	runtime.GC()
	return Available()
}

// Held returns what the Go runtime has from the system now.
func Held() int64 { return class("total") - class("heap/released") }

// class returns the size of one of the runtime's classes of memory.
func class(name string) int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/" + name + ":bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// A bound is the room that one of the limits leaves. It may be negative.
type bound struct {
	Room
	// virtual says that the limit counts addresses, and not pages in use.
	virtual bool
}

// least returns the tightest bound, with the pages added that the process has and
// can use. Of the heap that Go has released, it still has the addresses.
func least(bounds []bound, usable, released int64) Room {
	if len(bounds) == 0 {
		return Room{}
	}
	rooms := make([]Room, len(bounds))
	for i, b := range bounds {
		b.Bytes += usable
		if b.virtual {
			b.Bytes += released
		}
		rooms[i] = Room{max(b.Bytes, 1), b.Source}
	}
	return slices.MinFunc(rooms, func(a, b Room) int { return cmp.Compare(a.Bytes, b.Bytes) })
}

// Confine has the garbage collector keep the process within its capacity, unless
// GOMEMLIMIT asks for less. Otherwise garbage may grow as large as the live heap.
// It concerns the whole process, so it is for a command and not for a library.
func Confine() {
	if room := Capacity(); room.Bytes > 0 {
		// The rest is for the program's code, and the kernel's page tables.
		limit := max(room.Bytes-room.Bytes/20-Base, room.Bytes/2)
		debug.SetMemoryLimit(min(limit, debug.SetMemoryLimit(-1)))
	}
}

const machine = "this machine"
