package actors

import (
	"math"
	"runtime"
	"sync"
)

// An interpreter is a machine that may compute for long before it fails, as a script
// does in an endless loop.
type interpreter interface{ Interprets() }

// A turnQueue has interpreters take their turns one on each core, and not all side by
// side, so that the first failure is known after the time of one turn. Higher nodes are
// then left out: the run ends with the error of the lowest node, whatever they do.
type turnQueue struct {
	cores chan struct{}

	mu           sync.Mutex
	lowestFailed int
}

// queueFor returns nil unless the machine is an interpreter.
func queueFor(machine any) *turnQueue {
	if _, ok := machine.(interpreter); !ok {
		return nil
	}
	return &turnQueue{cores: make(chan struct{}, runtime.GOMAXPROCS(0)), lowestFailed: math.MaxInt}
}

// run waits for a core, and calls turn unless a lower node has failed. It notes a
// failure itself, since a supervisor hears of one only when its shard has had its turns.
func (q *turnQueue) run(node int, turn func()) {
	q.cores <- struct{}{}
	failed := true
	defer func() {
		if failed {
			q.fail(node)
		}
		<-q.cores
	}()
	if !q.failedBelow(node) {
		turn()
	}
	failed = false
}

func (q *turnQueue) fail(node int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.lowestFailed = min(q.lowestFailed, node)
}

func (q *turnQueue) failedBelow(node int) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.lowestFailed < node
}
