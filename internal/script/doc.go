// Package script turns a Starlark program into a [protocol.Definition].
// docs/scripts.md describes the language as its users see it.
//
// Between two calls of a script, all that a node holds or sends is frozen, and has
// a canonical encoding, its code: equal values have equal codes, and the members of
// sets and dicts are in the order of their codes. Everything else rests on that.
//
//   - An inbox is sorted by code, so nothing tells a node who sent what.
//   - Neighbours share a message, and clones share a state, without copying.
//   - The codes are the key of a state, the digest and the size of a message, and
//     what goes to a worker.
//
// A step works on copies of the fields that it touches, and only those are encoded
// again.
//
// A machine whose script fails panics with an [*Error], since [protocol.Machine]
// has no other way to fail. It does so only in Broadcast and Step.
package script
