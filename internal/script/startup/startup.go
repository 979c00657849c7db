// Package startup keeps the start of Starlark's package from affecting programs that
// run under "ulimit -v".
//
// That package reserves 4 GiB of addresses to make small numbers fast, and complains to
// the standard log if it cannot. Every command would then lose that much of its limit,
// or begin with a complaint, though few run a script. So under a limit the reservation
// is made to fail quietly, and scripts are a little slower.
//
// Go initialises the packages that are ready in the order of their paths. This one
// sorts before go.starlark.net, and must import nothing that Starlark does not.
package startup

// End undoes what this package has done. Call it once Starlark's has been initialised.
func End() { end() }

var end = begin()
