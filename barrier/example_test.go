package barrier_test

import (
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/barrier"
)

func ExampleBarrier() {
	b := barrier.New(2, 1)
	fmt.Println(b.Arrive(1, 1))

	_, err := b.Arrive(1, 1)
	fmt.Println(errors.Is(err, barrier.ErrRepeated))

	fmt.Println(b.Arrive(0, 1))
	// Output:
	// false <nil>
	// true
	// true <nil>
}
