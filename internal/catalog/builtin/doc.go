// Package builtin defines the anonymous counting protocols, a file each. Their
// machines are in packages leader and node. Package catalog registers them as a
// user would register their own.
package builtin
