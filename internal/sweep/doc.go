// Package sweep counts a grid of networks, and sums up and plots the results.
//
// A [Grid] becomes a [Plan] of cells, each a choice of settings to be run with
// every seed. [Plan.Run] runs those that a [Folder] has no result for, and
// [Folder.Publish] writes the [Summary].
//
// The runs take place on this machine ([Local]) or on workers ([Plan.Connect]), where
// [Accept] does them. Either way, the same function makes each row.
//
// results.csv is the only state. A row names all the settings that decide its
// run, so it holds for any grid, and since runs are deterministic a row that is
// lost or in doubt can simply be run again. docs/experiments.md has the format.
//
// Rows pass through memory one at a time. Of each run a sweep keeps only a small
// job and a few figures, so that the largest grid fits in a small container.
package sweep
