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
// back nor makes anything queue up.
package web
