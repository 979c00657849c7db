// Package web serves the dashboard: a page embedded in the binary, and the JSON
// API behind it, which docs/dashboard.md describes.
//
// Each visitor starts a run of their own, and knows it by an id that cannot be
// guessed. A run is an ordinary headcount run with one more observer, which
// does two things between rounds. It blocks for as long as the visitor's
// transport says, which is all there is to pause, step and speed. And a few
// times a second it copies the round into an immutable snapshot.
//
// A run keeps only its latest snapshot. Viewers encode and send it on their own
// goroutines, so one that is slow skips snapshots, and neither holds the run
// back nor makes anything queue up. A viewer sees into a round that is under way
// by reading the actors' own gauges, again on its own goroutine (activity.go).
//
// A run keeps no past. Its order decides every round, so going back, editing the
// links of a round and making a recording all carry the order out again.
//
// Runs and uploaded files share the memory of one process. Each takes its part
// of a budget before it allocates.
package web
