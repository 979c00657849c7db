// Package scripts builds the example scripts into the program, so that they can
// be run where there are no files, as in the container.
package scripts

import "embed"

// Files has the scripts of this folder.
//
//go:embed *.star
var Files embed.FS
