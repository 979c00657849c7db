// Package registry keeps definitions by name, in the order of their arrival.
package registry

import (
	"fmt"
	"regexp"
	"slices"
	"sync"
)

// A name goes into flags, lists with commas, file names and CSV cells unquoted.
var nameSyntax = regexp.MustCompile(`^[a-z][a-z0-9-]{0,39}$`)

// IsName reports whether a definition could have this name.
func IsName(name string) bool { return nameSyntax.MatchString(name) }

// A Registry is safe for concurrent use.
type Registry[T any] struct {
	kind     string
	reserved []string

	mu     sync.RWMutex
	names  []string
	byName map[string]T
}

// New returns an empty registry for a kind of definition, such as "protocol".
// It refuses the reserved names.
func New[T any](kind string, reserved ...string) *Registry[T] {
	return &Registry[T]{kind: kind, reserved: reserved, byName: map[string]T{}}
}

// Add fails if the name is malformed or taken.
func (r *Registry[T]) Add(name string, definition T) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case !IsName(name):
		return fmt.Errorf("%q cannot be the name of the %s; "+
			"use up to 40 lower-case letters, digits and dashes, with a letter first", name, r.kind)
	case slices.Contains(r.names, name) || slices.Contains(r.reserved, name):
		return fmt.Errorf("the %s name %q is taken; choose another", r.kind, name)
	}
	r.names, r.byName[name] = append(r.names, name), definition
	return nil
}

// IsFree reports whether Add would take this name.
func (r *Registry[T]) IsFree(name string) bool {
	_, taken := r.Lookup(name)
	return IsName(name) && !taken && !slices.Contains(r.reserved, name)
}

// Lookup returns the definition that has this name.
func (r *Registry[T]) Lookup(name string) (T, bool) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	definition, ok := r.byName[name]
	return definition, ok
}

// Names returns a new slice of all names.
func (r *Registry[T]) Names() []string {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return slices.Clone(r.names)
}
