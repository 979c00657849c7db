// Package systemtest has the tests and benchmarks that span packages. They use
// the emulator as a program would, through package headcount.
package systemtest
