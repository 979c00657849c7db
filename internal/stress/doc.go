// Package stress measures the emulator over a ladder of sizes and schedulers.
//
// Each rung runs in a process of its own. Go never frees the descriptor of a
// goroutine, and an operating system remembers only the highest peak of memory,
// so in one process a rung would pay for all that came before it.
//
// [Ladder.Plan] checks every rung before any runs. A [Harness] then starts this
// program again for each. There [InRung] is true, and the program must build the
// same Config and call [Serve].
package stress
