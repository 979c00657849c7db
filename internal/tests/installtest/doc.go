// Package installtest has no code. Its tests install headcount in each way that
// the README offers, and use the result from a folder of its own.
//
// They build from scratch, so they run only if HEADCOUNT_TEST_INSTALL=1.
package installtest
